package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// Test is the full test. It returns the strongest dependence in the first
// [WindowBits] of the samples, or nil.
func (t *Tester) Test(samples bitpack.Bits, model extract.Model, alpha float64) *Finding {
	const families = 4 // recent bits, trends, lags and positions
	t.load(samples, model)
	best := Stronger(t.recent(), t.trend())
	lag, period := t.lags.strongest(&t.series)
	far := t.lags.far(&t.series, t.Thorough)
	for _, lag := range []int{lag, far} {
		if lag > 0 {
			best = Stronger(best, t.lag(lag))
		}
	}
	for _, period := range []int{period, far} {
		if t.couldBeLanes(period) {
			best = Stronger(best, t.position(period))
		}
	}
	best = best.ifProven(alpha / families)
	if best != nil && best.Kind != Position && t.onlyDrift(best, lag) {
		return nil
	}
	return best
}
