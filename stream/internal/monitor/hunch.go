package monitor

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// To count all signs is slow, and to pair every visit of a model's contexts far
// slower. So a scan counts a part, which feeds a hunch, and while that stands, the
// judge counts all. A part of the signs is evidence too. A part of the visits is
// not, as it leaves so many without a partner.

const (
	// hunchBits is the input over which a hunch fades.
	hunchBits = 6 << 23
	// hunchSquare is the square of the deviations that make a hunch. A source that
	// fits then has all counted in about one frame of a thousand.
	hunchSquare = 16
)

// A hunch is a fading sum of the scans' tallies.
type hunch struct {
	sums     [len(lagTallies{})]struct{ lead, open float64 }
	variance float64
	stands   bool

	pending lagTallies
	bits    int // that pending covers
}

// add takes in the tallies of so many bits. They weigh by those bits, however closely they were counted.
func (h *hunch) add(scanned *lagTallies, bits int, model extract.Model) {
	const updateBits = 1 << 21
	h.pending.add(scanned)
	if h.bits += bits; h.bits < updateBits {
		return
	}
	kept := math.Exp(-float64(h.bits) / hunchBits)
	h.variance, h.stands = kept*kept*h.variance+float64(h.bits), false
	for i, t := range h.pending {
		sum, weight := &h.sums[i], math.Sqrt(float64(h.bits)/float64(t.with+t.against+1))
		sum.lead = kept*sum.lead + weight*float64(t.with-t.against)
		// In lanes with an order, the runs of a scan are so few rows long that the
		// visits left open are no fair sample. They count against a lead.
		if model.Lanes > 1 && model.Order > 0 {
			sum.open = kept*sum.open + weight*float64(t.open)
		}
		h.stands = h.stands || math.Abs(sum.lead)-sum.open > math.Sqrt(hunchSquare*h.variance)
	}
	h.pending, h.bits = lagTallies{}, 0
}

// followHunch replaces the scan's tallies of a frame with a full count, and
// reports whether it did. Only earlier frames decide that, so the coin stays fair.
func (c *Monitor) followHunch(frame fit.Stretch, n *ScanResult) bool {
	stood := c.hunch.stands
	if c.hunch.add(&n.lags, frame.Len, c.Model); !stood {
		return false
	}
	n.lags = lagTallies{}
	for at, size := 0, c.windowBits(); at < frame.Len; at += size {
		lags := c.countAll(&c.own, frame.Part(at, size).Bits)
		n.lags.add(&lags)
	}
	return true
}
