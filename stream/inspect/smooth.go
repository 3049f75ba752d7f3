package inspect

import (
	"math"
	"math/cmplx"

	"github.com/fairbits/fairbits/internal/kernel"
)

// The widest bit range of a smooth signal that passes the full test lies at the
// edge of what that test can prove. But to pass over a range takes no proof. So
// ranges also get a test with no proven level, which is quicker and far keener.

// A term is a weight for the sample so many places back.
type term struct{ back, weight int }

// smoothSquare is the square of the deviations from which a difference is uneven.
// Uniform independent samples reach it with a chance of e^-16.
const smoothSquare = 16

// isSmooth reports whether a difference of neighbouring samples, which wraps as
// they do, is spread otherwise than it would be if they were independent.
func (c *capture) isSmooth() bool {
	lanes, head := c.layout.Lanes, c.stretches[0]
	if lanes > mostChannels {
		return false
	}
	samples := make([]uint16, head.Len/c.layout.Width)
	for i := range samples {
		samples[i] = uint16(kernel.Peek(head.Data, i*c.layout.Width) >> (64 - c.layout.Width))
	}
	// Each value is a point on the unit circle, so that sums of values are products.
	circle := make([]complex128, 1<<c.layout.Width)
	for v := range circle {
		circle[v] = cmplx.Rect(1, 2*math.Pi*float64(v)/float64(len(circle)))
	}
	mean := func(first int, terms ...term) (sum complex128, n float64) {
		for i := first; i < len(samples); i, n = i+lanes, n+1 {
			v := 0
			for _, t := range terms {
				v += t.weight * int(samples[i-t.back])
			}
			sum += circle[v&(len(circle)-1)]
		}
		return sum / complex(max(n, 1), 0), n
	}
	for _, difference := range [][]term{
		{{0, 1}, {1, -1}},
		{{0, 1}, {lanes, -1}},
		{{0, 1}, {lanes, -2}, {2 * lanes, 1}},
		{{0, 1}, {lanes, -3}, {2 * lanes, 3}, {3 * lanes, -1}},
	} {
		for first := 3 * lanes; first < 4*lanes; first++ {
			seen, n := mean(first, difference...)
			due := complex(1, 0)
			for _, t := range difference {
				alone, _ := mean(first, t)
				due *= alone
			}
			if off := cmplx.Abs(seen - due); n*off*off > smoothSquare {
				return true
			}
		}
	}
	return false
}
