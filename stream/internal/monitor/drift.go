package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	// driftParts is the number of parts of a frame whose biases are compared.
	driftParts = 8
	// driftChiSquare is the threshold of a hit, raised for the degrees of freedom of so many parts.
	driftChiSquare = 2*driftParts + screeningChiSquare
)

// screenDrift reports whether the parts of a frame of flips differ in their
// heads, by a chi-square test of homogeneity. Each part has all lanes equally often.
func screenDrift(frame bitpack.Bits, lanes int) (hit bool) {
	size := frame.Len / driftParts / lanes * lanes
	if size == 0 {
		return false
	}
	var heads, squares float64
	for part := range driftParts {
		h := float64(kernel.Active().OnesBetween(frame.Data, part*size, (part+1)*size))
		heads += h
		squares += h * h / float64(size)
	}
	bias := heads / float64(driftParts*size)
	betweenParts := squares - heads*bias
	return betweenParts > driftChiSquare*bias*(1-bias)
}
