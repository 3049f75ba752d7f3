package assess

import (
	"slices"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// mostCommonValue is the estimate of section 6.3.1, from the share of the
// commonest symbol.
func mostCommonValue(s *sequence) (float64, bool) {
	var counts [256]int
	for _, symbol := range s.symbols {
		counts[symbol]++
	}
	n := len(s.symbols)
	return minentropy.Of(minentropy.UpperBound(float64(slices.Max(counts[:]))/float64(n), n)), true
}
