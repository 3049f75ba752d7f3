package monitor

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// entryBits is how much input is summed before it is entered in the ledger, which is slower than a sum.
const entryBits = 1 << 22

// A lagAccount follows the lags over many frames.
type lagAccount struct {
	ledger
	pending lagTallies
	bits    int   // that pending covers
	since   int64 // their first frame
}

// weighLags takes in a frame's tallies. One in doubt is entered alone, so that its neighbours do not water it down.
func (c *Monitor) weighLags(n *ScanResult, bits int, number int64) *fit.Finding {
	a := &c.lags
	if n.doubted {
		if f := c.enterLags(a, number-1, c.level); f != nil {
			return f
		}
	}
	if a.bits == 0 {
		a.since = number
	}
	a.pending.add(&n.lags)
	if a.bits += bits; a.bits < entryBits && !n.doubted {
		return nil
	}
	return c.enterLags(a, number, c.level)
}

// enterLags enters what is pending, which ends with frame last.
func (c *Monitor) enterLags(a *lagAccount, last int64, level float64) *fit.Finding {
	if a.bits == 0 {
		return nil
	}
	facts := len(a.pending)
	if c.Model.Width == 1 && (c.Model.Order == 0 || c.Model.Lanes == 1) {
		facts = kernel.SignLags
	}
	fact, proof := a.enter(a.pending[:facts], a.since, level)
	a.pending, a.bits = lagTallies{}, 0
	if proof == nil {
		return nil
	}
	return c.lagFinding(fact, proof, last)
}

func (c *Monitor) lagFinding(fact int, proof *streak, last int64) *fit.Finding {
	model, noun := c.Model, c.noun()
	back, beyondState := fact%kernel.SignLags+1, 0
	if model.Lanes == 1 {
		beyondState = model.Order
	}
	lag := back + beyondState
	subject := fmt.Sprintf("%ss %d apart", noun, lag)
	switch {
	case fact < kernel.SignLags:
	case model.Width == 1:
		lag = (model.Order + back) * model.Lanes
		subject = fmt.Sprintf("flips %d apart", lag)
	default:
		lag = beyondState + (back+model.Width-1)/model.Width
		subject = fmt.Sprintf("each sample and the bit %d before it", beyondState*model.Width+back)
	}
	where := fmt.Sprintf("frames %d to %d", proof.since, last)
	if proof.since == last {
		where = fmt.Sprint("frame ", last)
	}
	r := max(-1, min(1, (proof.with-proof.against)/proof.scale))
	f := &fit.Finding{Kind: fit.Lag, Excess: r * r / 2 / math.Ln2}
	f.Text = fmt.Sprintf("%s have a correlation of %.2g in %s, which makes %.2g bits a %s predictable", subject, r, where, f.Excess, noun)
	if model.Order = lag / model.Lanes; lag%model.Lanes == 0 && model.Validate() == nil {
		f.Try = &model
	}
	return f
}
