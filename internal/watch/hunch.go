package watch

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/fit"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips of a low order are extracted far faster than their visits can be paired.
// So they are screened a word at a time, like flips with no order, by those pairs
// that happen to be in the same state. That proves nothing, as a chain may
// remember for a long time. It gives a hunch, and while that lasts, every visit is paired.

const (
	// mostScreenedOrder leaves one pair in 16 in the same state.
	mostScreenedOrder = 4
	// leastScreenedBits keeps the two flips of a pair far apart.
	leastScreenedBits = 1 << 14
	// hunchBits is the input over which a hunch fades.
	hunchBits = 6 << 23
	// hunchSquare is the square of the deviations that make a hunch. A source that
	// fits then has its visits paired in one frame of two thousand.
	hunchSquare = 16
)

func (c *Check) screensChain() bool {
	m := c.Model
	return m.Width == 1 && m.Lanes == 1 && m.Order > 0 && m.Order <= mostScreenedOrder && c.FrameBits >= leastScreenedBits
}

// screenChain fills in the tallies of the lags beyond the order, by pairing the
// first half of the flips with the second.
func screenChain(lags *lagTallies, flips bitpack.Bits, order int, closely bool) {
	half, step := flips.Len/128*8, 8
	if !closely {
		step *= max(8>>order, 1)
	}
	var known, opposed [kernel.SignLags]int
	first, second := flips.Data[:half], flips.Data[half:]
	for at := 0; at < half; at += step {
		a, b := binary.BigEndian.Uint64(first[at:]), binary.BigEndian.Uint64(second[at:])
		differ := a ^ b
		telling, earlier, earlierDiffer := differ, a, differ
		for range order {
			earlier, earlierDiffer = earlier>>1, earlierDiffer>>1
			telling &^= earlierDiffer
		}
		for lag := range known {
			earlier, earlierDiffer = earlier>>1, earlierDiffer>>1
			both := telling & earlierDiffer
			known[lag] += bits.OnesCount64(both)
			opposed[lag] += bits.OnesCount64(both & (a ^ earlier))
		}
	}
	for lag := range known {
		lags[lag] = tally{with: int32(known[lag] - opposed[lag]), against: int32(opposed[lag])}
	}
}

// A hunch is a fading sum of the screen's tallies.
type hunch [kernel.SignLags]struct{ lead, variance float64 }

func (h *hunch) add(screened *lagTallies, flips int) {
	kept := math.Exp(-float64(flips) / hunchBits)
	for i, t := range screened[:len(h)] {
		h[i].lead = kept*h[i].lead + float64(t.with-t.against)
		h[i].variance = kept*kept*h[i].variance + float64(t.with+t.against)
	}
}

func (h *hunch) stands() bool {
	for _, sum := range h {
		if sum.lead*sum.lead > hunchSquare*sum.variance {
			return true
		}
	}
	return false
}

// followHunch replaces the screen's tallies of a frame with those of its visits,
// and reports whether it did. Only earlier frames decide that, so the coin stays fair.
func (c *Check) followHunch(frame fit.Stretch, n *Notes) bool {
	stood := c.hunch.stands()
	c.hunch.add(&n.lags, frame.Len)
	if !stood {
		return false
	}
	n.lags = lagTallies{}
	for at, size := 0, c.windowBits(); at < frame.Len; at += size {
		var lags lagTallies
		c.own.visits.watch(&lags, frame.Part(at, size).Bits, c.Model, 1)
		n.lags.add(&lags)
	}
	return true
}
