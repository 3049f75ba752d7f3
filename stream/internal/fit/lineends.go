package fit

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// The bytes that text modes put in, take out and exchange.
const (
	CR = 0x0d
	LF = 0x0a
)

// AddedReturns tests bytes, which start at a sample, for a CR before each LF.
func (t *Tester) AddedReturns(samples bitpack.Bits, model extract.Model, alpha float64) *Finding {
	t.load(samples, model)
	t.counts.count(&t.series, 8, 3, func(i int) int {
		if t.data[i/8-1] != CR || !t.startsLike(LF, i) {
			return 0
		}
		return 1 + LF>>(^i&7)&1
	})
	f := t.finding(LineEnds, 1)
	f.Text = "line-end bytes were inserted: a 0d stands before every 0a"
	return f.ifProven(alpha)
}

// Missing tests bytes, which start at a sample, for the lack of a line-end byte.
func (t *Tester) Missing(end byte, samples bitpack.Bits, model extract.Model, alpha float64) *Finding {
	t.load(samples, model)
	t.counts.count(&t.series, 0, 2, func(i int) int {
		if i&7 == 7 && t.startsLike(end, i) {
			return 1
		}
		return 0
	})
	f := t.finding(LineEnds, 1)
	f.Text = fmt.Sprintf("line-end bytes were swallowed or replaced: the byte %02x never comes", end)
	return f.ifProven(alpha)
}

// startsLike reports whether the bits before position i in its byte are those of value.
func (s *series) startsLike(value byte, i int) bool { return (s.data[i/8]^value)>>(8-i&7) == 0 }

// onlyLineEnds returns the words for plain flips whose bytes are as frequent as
// they should be, but for a line end. Otherwise it returns "".
func onlyLineEnds(data []byte) string {
	const glaring = 6 // standard deviations
	var counts [256]float64
	var byWeight, values [9]float64
	for _, b := range data {
		counts[b]++
	}
	for value, count := range counts {
		if weight := bits.OnesCount(uint(value)); value != CR && value != LF {
			byWeight[weight] += count
			values[weight]++
		}
	}
	var chiSquare, worst float64
	var text string
	for value, count := range counts {
		// Bytes with equally many heads are equally likely.
		weight := bits.OnesCount(uint(value))
		due := byWeight[weight] / values[weight]
		square := (count - due) * (count - due) / (due + 1)
		if value != CR && value != LF {
			chiSquare += square
		} else if square > max(worst, glaring*glaring) {
			worst = square
			text = LineEndCounts(fmt.Sprintf("the byte %02x", value), int64(count), int64(math.Round(due)))
		}
	}
	if chiSquare > 256+glaring*math.Sqrt(2*256) {
		return ""
	}
	return text
}

// LineEndCounts says that a line end came count times, where due were to be expected.
func LineEndCounts(what string, count, due int64) string {
	done := "inserted"
	if count < due {
		done = "swallowed"
	}
	return fmt.Sprintf("line-end bytes were %s: %s comes %d times where about %d are due", done, what, count, due)
}
