package monitor

import (
	"math"

	"github.com/fairbits/fairbits/extract"
)

const (
	// triggerMemoryBits is the input over which the weight of a count falls by a factor of e.
	triggerMemoryBits = 6 << 23
	// triggerUpdateBits is the least input between updates of the averages.
	triggerUpdateBits = 1 << 21
	// triggerChiSquare is the squared z-score above which the trigger is on. A source
	// that fits then has about one frame in a thousand counted in full.
	triggerChiSquare = 16
)

// A trigger says when whole frames are worth counting. To count every sign is
// slow, and to match every sample far slower, so a scan counts a subsample. The
// trigger keeps an exponentially weighted moving average of those counts for
// each predictor, as an EWMA control chart does, and is on while one is far from 0.
type trigger struct {
	on       bool
	averages [predictors]struct{ difference, unmatched float64 }
	variance float64 // of each average's difference, if the model holds

	pending     lagCounts
	pendingBits int
}

// add takes in the counts from so many bits of input.
func (t *trigger) add(counts *lagCounts, bits int, model extract.Model) {
	t.pending.add(counts)
	t.pendingBits += bits
	if t.pendingBits >= triggerUpdateBits {
		t.update(model)
	}
}

// update moves the pending counts into the averages. They weigh by the input that
// they stand for, however densely it was sampled.
func (t *trigger) update(model extract.Model) {
	bits := float64(t.pendingBits)
	decay := math.Exp(-bits / triggerMemoryBits)
	t.variance = decay*decay*t.variance + bits
	limit := math.Sqrt(triggerChiSquare * t.variance)
	// In lanes with an order, a scan's runs are so few rows long that the matched
	// observations are no fair sample. The unmatched then count against a difference.
	discountsUnmatched := model.Lanes > 1 && model.Order > 0

	t.on = false
	for i, c := range t.pending {
		average := &t.averages[i]
		weight := math.Sqrt(bits / float64(c.total()+1))
		average.difference = decay*average.difference + weight*float64(c.difference())
		if discountsUnmatched {
			average.unmatched = decay*average.unmatched + weight*float64(c.unmatched)
		}
		if math.Abs(average.difference)-average.unmatched > limit {
			t.on = true
		}
	}
	t.pending = lagCounts{}
	t.pendingBits = 0
}
