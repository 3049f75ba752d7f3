package fit

import (
	"math"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// Test is the full test. It returns the strongest dependence in the first
// [WindowBits] of the samples, or nil.
func (t *Tester) Test(samples bitpack.Bits, model extract.Model, alpha float64) *Finding {
	const families = 4 // recent bits, trends, lags and positions
	t.load(samples, model)
	best := Stronger(t.recent(), t.trend())
	lag, period := t.lags.strongest(&t.series, t.Thorough)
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

// ClearZ is half of the score that a proof takes. A screen of a whole window that stays below it leaves nothing to prove.
const ClearZ = 3.5

// ClearsShortLags reports that the last [Tester.Test] screened flips, and saw nothing at any lag that
// is up to so many flips or rows of lanes beyond the state. No keener test of those could then prove one.
func (t *Tester) ClearsShortLags(beyond int) bool {
	const leastVisits = 64 // of a context, below which the simulation mostly copies the input
	if t.Width > 1 || t.plain() || t.n < leastVisits*t.contexts() {
		return false
	}
	return !slices.ContainsFunc(t.lags.lags, func(lag scoredLag) bool {
		isShort := lag.samples <= t.Order+beyond || lag.samples%t.Lanes == 0 && lag.samples/t.Lanes <= t.Order+beyond
		return isShort && math.Abs(lag.score) > ClearZ
	})
}
