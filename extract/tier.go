package extract

import "github.com/fairbits/fairbits/internal/kernel"

// KernelTier names the set of processor kernels that this module uses, such as
// "portable" or "avx2". Every tier gives the same output.
//
// The environment variable FAIRBITS_KERNEL may name a lower tier than the
// processor allows. A value that names none is ignored, and err reports it; the
// name is valid all the same.
func KernelTier() (name string, err error) {
	_, err = kernel.Limit()
	return kernel.Active().String(), err
}
