// Package minentropy holds the formulas of NIST SP 800-90B that turn counts into
// min-entropy. They serve the standard's own estimators and those of the check.
package minentropy

import "math"

// Z99 is the normal quantile at 0.995. The standard prints it as 2.576, and
// ea_non_iid uses all of its digits.
const Z99 = 2.5758293035489008

// UpperBound returns the top of the 99% confidence interval of a share p of n.
func UpperBound(p float64, n int) float64 {
	return min(1, p+Z99*math.Sqrt(p*(1-p)/float64(n-1)))
}

// Of returns the min-entropy of an outcome whose likeliest value has probability
// p. It is never the negative zero.
func Of(p float64) float64 { return max(0, -math.Log2(p)) }

// Bisect returns the probability, from least to 1, at which tooLow turns false.
func Bisect(least float64, tooLow func(p float64) bool) float64 {
	if !tooLow(least) {
		return least
	}
	for low, high := least, 1.0; ; {
		switch p := (low + high) / 2; {
		case p == low || p == high:
			return high
		case tooLow(p):
			low = p
		default:
			high = p
		}
	}
}

// Guesses are how well a predictor did.
type Guesses struct {
	Made, Right int
	LongestRun  int // of right ones
}

// Estimate ends each of sections 6.3.7 to 6.3.10: the predictor is taken to be as
// good as its share of right guesses or its longest run of them allows. It takes
// two guesses or more.
func (g Guesses) Estimate(alphabet int) (minEntropy float64, ok bool) {
	if g.Made < 2 {
		return 0, false
	}
	global := UpperBound(float64(g.Right)/float64(g.Made), g.Made)
	if g.Right == 0 {
		global = 1 - math.Pow(0.01, 1/float64(g.Made))
	}
	return Of(Bisect(max(global, 1/float64(alphabet)), func(p float64) bool {
		return p < 1 && logChanceOfNoRun(p, g.LongestRun+1, g.Made) > math.Log(0.99)
	})), true
}

// logChanceOfNoRun is for a run of that length among n guesses, each right with
// probability p. It works on the standard's x less 1, as the power n of x would
// magnify its rounding. Where a run is all but certain, the result may be NaN.
func logChanceOfNoRun(p float64, length, n int) float64 {
	const iterations = 10
	q := 1 - p
	r := float64(length)
	excess := 0.0
	for range iterations {
		excess = q * math.Exp(r*math.Log(p)+(r+1)*math.Log1p(excess))
	}
	return math.Log1p(-p*excess/q) - math.Log1p(-r*excess) - float64(n+1)*math.Log1p(excess)
}
