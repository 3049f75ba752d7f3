package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// Echo tests whether each of the samples' bits follows the bit in the same place of earlier.
func (t *Tester) Echo(samples, earlier bitpack.Bits, model extract.Model, alpha float64) *Finding {
	samples.Len = min(samples.Len, earlier.Len)
	t.load(samples, model)
	t.counts.count(&t.series, 0, 2, func(i int) int { return int(earlier.Data[i>>3] >> (^i & 7) & 1) })
	return t.finding(Repeat, 1).ifProven(alpha)
}
