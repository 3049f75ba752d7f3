package assess

import "math"

// oneIf compiles to no branch, which guesses at random symbols would mispredict.
func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// A guessRecord is how well a predictor did.
type guessRecord struct{ right, run, longestRun int }

// add takes 1 or 0 for whether the guess was right, and for whether it ends a run.
func (t *guessRecord) add(right, endsRun uint64) {
	t.right += int(right)
	t.run = (t.run + int(right)) & int(endsRun-1)
	t.longestRun = max(t.longestRun, t.run)
}

// estimate ends each of sections 6.3.7 to 6.3.10: the predictor is taken to be as
// good as its share of right guesses or its longest run of them allows.
func (t guessRecord) estimate(guesses, alphabet int) (float64, bool) {
	if guesses < 2 {
		return 0, false
	}
	global := upperBound(float64(t.right)/float64(guesses), guesses)
	if t.right == 0 {
		global = 1 - math.Pow(0.01, 1/float64(guesses))
	}
	return entropyOf(bisect(max(global, 1/float64(alphabet)), func(p float64) bool {
		return p < 1 && logChanceOfNoRun(p, t.longestRun+1, guesses) > math.Log(0.99)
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
