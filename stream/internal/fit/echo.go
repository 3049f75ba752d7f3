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

// Overlap tests a range of the samples' bits that equals some part of an earlier
// input. The range and that part were one of so many choices.
func (t *Tester) Overlap(samples bitpack.Bits, model extract.Model, from, to int, choices, alpha float64) *Finding {
	t.load(samples, model)
	t.counts.count(&t.series, 0, 3, func(i int) int {
		if i < from || i >= to {
			return 0
		}
		return 1 + t.bit(i) // which the earlier input has told
	})
	return t.finding(Repeat, 1).ifProven(alpha / choices)
}

// runBits is the information below which a stretch is a run or a short pattern.
const runBits = 100

// IsRun reports bits that hold next to nothing once each is guessed from the few before it.
func (t *Tester) IsRun(stretch bitpack.Bits, width int) bool {
	const stateBits = 4
	return t.bestFit(stretch, extract.Model{Width: width, Order: max(stateBits/width, 1), Lanes: 1}) < runBits
}
