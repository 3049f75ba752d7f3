package assess

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// collision is the estimate of section 6.3.2, from the mean wait until a bit
// repeats. That wait is 2 or 3, and for a bias of p the standard's expression for
// its mean comes to 2 + 2p(1-p), so p needs no search.
func collision(s *sequence) (float64, bool) {
	waits, long := 0, 0
	for i, bits := 0, s.symbols; i+1 < len(bits); {
		differ := int(bits[i] ^ bits[i+1])
		i += 2 + differ
		if i <= len(bits) {
			waits, long = waits+1, long+differ
		}
	}
	if waits < 2 {
		return 0, false
	}
	share := float64(long) / float64(waits)
	leastShare := 1 - minentropy.UpperBound(1-share, waits)
	// A wait above that of fair bits has no solution, and counts as theirs.
	return minentropy.Of(0.5 + math.Sqrt(max(0, 0.25-leastShare/2))), true
}
