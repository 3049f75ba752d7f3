package assess

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// longestRepeatedSubstring is the estimate of section 6.3.6, from the chance that
// two tuples are equal, at the lengths that are too rare for tTuple.
func longestRepeatedSubstring(s *sequence) (float64, bool) {
	counts, n := s.tuples(), len(s.symbols)
	if len(counts.equalPairs) == len(counts.commonest) {
		return 0, false
	}
	logP := math.Inf(-1)
	for i := len(counts.commonest); i < len(counts.equalPairs); i++ {
		logP = max(logP, math.Log(float64(counts.equalPairs[i])/float64(pairsAmong(n-i)))/float64(i+1))
	}
	return minentropy.Of(minentropy.UpperBound(math.Exp(logP), n)), true
}
