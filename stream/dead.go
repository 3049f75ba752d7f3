package stream

import (
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
)

// A source that stands still fits every model, so no test can call it a misfit. The
// stuck limit finds it in the end. This rule finds it in an input that ends sooner.

const (
	// leastDeadFlips is the shortest standstill that counts. A source with one head in
	// 1,000 starts with one as long once in 3,000 times.
	leastDeadFlips = 8000
	// deadBits is the output that a standstill would have given, at the yield before it.
	// A source whose probabilities hold still has one as long less than once in 10^12 times.
	deadBits = 1024
)

// A standstill is the flips at the end of the input so far in which no lane changes.
type standstill struct{ flips int64 }

// add takes in the next frame, whose rows have one sample for each lane.
func (s *standstill) add(frame bitpack.Bits, rowBits int) {
	for end := frame.Len; end > rowBits; {
		n := min(end-rowBits, 64)
		changes := frame.Uint(end-n, n) ^ frame.Uint(end-n-rowBits, n)
		if changes != 0 {
			s.flips = int64(frame.Len - end + bits.TrailingZeros64(changes))
			return
		}
		end -= n
	}
	s.flips += int64(frame.Len)
}

// isDeath reports a standstill that is all of the input, or far too long for the source as it was.
func (s *standstill) isDeath(stats Stats) bool {
	before := float64(stats.FlipsIn - s.flips)
	if s.flips < leastDeadFlips || before == 0 {
		return s.flips >= leastDeadFlips
	}
	// Flips that are passed on as they are would overstate the yield, so their counts cap it.
	rarer := min(float64(min(stats.Heads, stats.FlipsIn-stats.Heads))/before, 0.5)
	yield := min(float64(stats.BitsOut)/before, rarer*math.Log2(math.E/rarer))
	return yield*float64(s.flips) >= deadBits
}
