package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// mayDrift reports a frame whose parts have shares of ones that differ more than
// those of independent flips would.
func mayDrift(frame bitpack.Bits, row int) bool {
	const parts = 8
	size := frame.Len / parts / row * row
	if size == 0 {
		return false
	}
	var heads, squares float64
	for part := range parts {
		h := float64(kernel.Active().OnesBetween(frame.Data, part*size, (part+1)*size))
		heads, squares = heads+h, squares+h*h/float64(size)
	}
	const usual = 2*parts + doubtSquare // of a chi-square
	bias := heads / float64(parts*size)
	return squares-heads*bias > usual*bias*(1-bias)
}
