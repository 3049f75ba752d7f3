package cli

import (
	"math"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/items"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/stream"
)

// choices are what draw chooses from, and how often: n numbers from an offset, or the n items of a list.
type choices struct {
	n         uint64
	offset    output.Offset
	items     *items.List
	wanted    int64 // 0 is all that the input gives
	distinct  bool
	weights   *stream.Weights // of the n, or nil if all are equally likely
	areFloats bool            // the numbers are written as fractions of n
}

// possible returns how many of the choices can be drawn.
func (c *choices) possible() uint64 {
	if c.weights != nil {
		return uint64(c.weights.Possible())
	}
	return c.n
}

// bitsOf returns the fair bits that the first count draws hold.
func (c *choices) bitsOf(count int64) (bits float64) {
	if c.weights != nil {
		return float64(count) * c.weights.Entropy() // which for distinct draws is only a guide
	}
	// Past as many draws as anyone could type for, a bound will do.
	const mostSummed = 1 << 16
	left := c.n
	for c.distinct && count > 0 && c.n-left < mostSummed {
		bits += math.Log2(float64(left))
		count--
		left--
	}
	return bits + float64(count)*math.Log2(float64(max(left, 1)))
}

// lackingBits returns the fair bits still to make, after madeBits have given so many draws.
func (c *choices) lackingBits(drawn, madeBits int64) float64 {
	used := c.bitsOf(drawn)
	nextDraw := c.bitsOf(drawn+1) - used
	// The Drawer has kept what it did not use, but never as much as the next draw takes.
	kept := min(max(float64(madeBits)-used, 0), nextDraw-1)
	lacking := c.bitsOf(max(c.wanted, 1)) - used - kept
	if c.weights != nil {
		return max(lacking, 1) // the draws may have cost more than their mean
	}
	return lacking
}
