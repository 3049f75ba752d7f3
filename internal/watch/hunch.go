package watch

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/fit"
)

// To pair every visit of a model's contexts is slow, and a sample of them leaves so
// many without a partner that it proves little. So a scan only feeds a hunch, and
// while that stands, the judge pairs every visit.

const (
	// hunchBits is the input over which a hunch fades.
	hunchBits = 6 << 23
	// hunchSquare is the square of the deviations that make a hunch. A source that
	// fits then has its visits paired in about one frame of a thousand.
	hunchSquare = 16
)

// A hunch is a fading sum of the scans' tallies.
type hunch [len(lagTallies{})]struct{ lead, variance, open float64 }

func (h *hunch) add(scanned *lagTallies, flips int) {
	kept := math.Exp(-float64(flips) / hunchBits)
	for i, t := range scanned {
		h[i].lead = kept*h[i].lead + float64(t.with-t.against)
		h[i].open = kept*h[i].open + float64(t.open)
		h[i].variance = kept*kept*h[i].variance + float64(t.with+t.against)
	}
}

// stands reports a lead beyond chance. In lanes with an order, the runs of a scan
// are so few rows long that the visits left open are no fair sample, and count against it.
func (h *hunch) stands(model extract.Model) bool {
	for _, sum := range h {
		lead := math.Abs(sum.lead)
		if model.Lanes > 1 && model.Order > 0 {
			lead -= sum.open
		}
		if lead > math.Sqrt(hunchSquare*sum.variance) {
			return true
		}
	}
	return false
}

// followHunch replaces the scan's tallies of a frame with those of its visits,
// and reports whether it did. Only earlier frames decide that, so the coin stays fair.
func (c *Check) followHunch(frame fit.Stretch, n *Notes) bool {
	stood := c.hunch.stands(c.Model)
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
