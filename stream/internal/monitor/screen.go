package monitor

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips of a low order are extracted far faster than their visits can be paired.
// So they are screened a word at a time, like flips with no order, by those pairs
// that happen to be in the same state. That proves nothing, as a chain may
// remember for a long time. It only gives a hunch.

const (
	// mostScreenedOrder leaves one pair in 16 in the same state.
	mostScreenedOrder = 4
	// leastScreenedBits keeps the two flips of a pair far apart.
	leastScreenedBits = 1 << 14
)

func (c *Monitor) screensChain() bool {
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
