package monitor

import "github.com/fairbits/fairbits/stream/internal/fit"

// A Misfit is a finding, and where it was made.
type Misfit struct {
	fit.Finding
	Frame int64
	// SourcesBack is, for a repeat, how many sources before this one the first copy came.
	SourcesBack int
}

// misfitOf wraps a finding, and passes nil through.
func misfitOf(f *fit.Finding) *Misfit {
	if f == nil {
		return nil
	}
	return &Misfit{Finding: *f}
}
