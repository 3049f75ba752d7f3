package assess

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

// markovLength is the number of bits in the strings that markov compares.
const markovLength = 128

// markov is the estimate of section 6.3.3, from the likeliest string under a
// first-order chain.
func markov(s *sequence) (float64, bool) {
	var steps [2][2]int
	bits := s.symbols
	for i := 1; i < len(bits); i++ {
		steps[bits[i-1]&1][bits[i]&1]++
	}
	counts := [2]int{steps[0][0] + steps[1][0], steps[0][1] + steps[1][1]}
	counts[bits[0]]++
	// A step that never occurs costs infinitely many bits.
	cost := func(from, to int) float64 {
		return minentropy.Of(float64(steps[from][to]) / float64(max(1, steps[from][0]+steps[from][1])))
	}
	least := math.Inf(1)
	for first, count := range counts {
		other := 1 - first
		stays := (markovLength - 1) * cost(first, first)
		alternates := markovLength/2*cost(first, other) + (markovLength/2-1)*cost(other, first)
		changesOnce := cost(first, other) + (markovLength-2)*cost(other, other)
		least = min(least, minentropy.Of(float64(count)/float64(len(bits)))+min(stays, alternates, changesOnce))
	}
	return min(least/markovLength, 1), true
}
