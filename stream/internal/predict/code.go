package predict

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// A code is a predictor's account of the values of a view.
type code struct {
	text    string
	bits    float64
	guesses minentropy.Guesses
	// These are as for a [Prediction].
	isNoiseless, takesWholeValues bool
}

// A scorer adds up a code one value at a time.
type scorer struct {
	// The chance of the values so far is product × 2^-shifted. A logarithm for each would be slow.
	product, shifted float64
	guesses          minentropy.Guesses
	run              int
}

func newScorer() scorer { return scorer{product: 1} }

// add takes the chance that the next value was given, and whether it was guessed.
func (s *scorer) add(chance float64, isRight bool) {
	const shift = 256
	s.product *= chance
	if s.product < 1.0/(1<<shift) {
		s.product *= 1 << shift
		s.shifted += shift
	}
	s.guesses.Made++
	right := oneIf(isRight)
	s.guesses.Right += right
	s.run = (s.run + 1) * right
	s.guesses.LongestRun = max(s.guesses.LongestRun, s.run)
}

// oneIf compiles without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (s *scorer) bits() float64 { return s.shifted - math.Log2(s.product) }

// flipBits returns the length of the Krichevsky-Trofimov code for n flips with so many heads.
func flipBits(heads, n int) float64 {
	nats := logGamma(float64(n)+1) + math.Log(math.Pi) - logGamma(float64(heads)+0.5) - logGamma(float64(n-heads)+0.5)
	return nats / math.Ln2
}

// subsetBits returns the length of a code for a subset of n things: its size, and then which it is.
func subsetBits(size, n int) float64 {
	nats := logGamma(float64(n)+2) - logGamma(float64(size)+1) - logGamma(float64(n-size)+1)
	return nats / math.Ln2
}

func logGamma(x float64) float64 {
	log, _ := math.Lgamma(x)
	return log
}
