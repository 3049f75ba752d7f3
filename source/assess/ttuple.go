package assess

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// tTuple is the estimate of section 6.3.5, from the commonest tuple of each length
// at which some tuple is frequent.
func tTuple(s *sequence) (float64, bool) {
	commonest, n := s.tuples().commonest, len(s.symbols)
	if len(commonest) == 0 {
		return 0, false
	}
	logP := math.Inf(-1)
	for i, count := range commonest {
		logP = max(logP, math.Log(float64(count)/float64(n-i))/float64(i+1))
	}
	return minentropy.Of(minentropy.UpperBound(math.Exp(logP), n)), true
}
