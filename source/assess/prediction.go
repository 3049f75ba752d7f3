package assess

import "github.com/fairbits/fairbits/internal/minentropy"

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

// estimate returns the min-entropy that is left after so many guesses.
func (t guessRecord) estimate(guesses, alphabet int) (float64, bool) {
	return minentropy.Guesses{Made: guesses, Right: t.right, LongestRun: t.longestRun}.Estimate(alphabet)
}
