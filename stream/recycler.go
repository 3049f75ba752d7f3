package stream

import (
	"io"
	"math/big"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
)

// headroom is how many bits longer than n the span is made before a draw. A
// draw then starts again less than once in 2^(headroom-1), and each draw of a
// slow source waits for about this many bits more than it uses.
const headroom = 16

// A recycler holds a value that is uniform below span. A draw takes the
// remainder by n, and keeps the quotient.
type recycler struct {
	value, span uint128
	headroom    int // the constant, but as low as 1 in tests that enumerate
	// wide stands in for value and span during a big draw, and after one that
	// failed with more bits than they hold.
	wide *wideState
	// isFilling marks a refill that an error of the source has cut off.
	isFilling bool
}

func newRecycler() recycler { return recycler{span: uint128{low: 1}, headroom: headroom} }

// draw returns an integer below n, which is above 0.
func (c *recycler) draw(fair *Reader, n uint64) (uint64, error) {
	if n == 1 {
		return 0, nil
	}
	length := bits.Len64(n) + c.headroom
	return c.drawBelow(fair, n, refill{length, length})
}

// A refill says when fair bits are taken in: a span of fewer than least bits is made full bits long.
type refill struct{ least, full int }

// drawBelow returns an integer below n, which is above 1.
func (c *recycler) drawBelow(fair *Reader, n uint64, r refill) (uint64, error) {
	if c.wide != nil {
		return c.drawWide(fair.appendBits, n, r)
	}
	for {
		// Only the end of the input lets a draw go ahead with less headroom.
		err := c.topUp(fair, r)
		if err != nil && (err != io.EOF || c.span.isBelow(n)) {
			return 0, err
		}
		value, drawn := c.value.divide(n)
		span, excess := c.span.divide(n)
		if value != span {
			c.value, c.span = value, span
			return drawn, nil
		}
		// The value fell in the last, incomplete run of n, and is uniform in that.
		c.value, c.span = uint128{low: drawn}, uint128{low: excess}
	}
}

// putBack takes in an integer that is uniform below size, and independent of all that was drawn.
// The last draw was below size or more, so there is room.
func (c *recycler) putBack(offset, size uint64) {
	if c.wide == nil {
		c.value, c.span = c.value.timesPlus(size, offset), c.span.timesPlus(size, 0)
		return
	}
	factor := new(big.Int).SetUint64(size)
	c.wide.value.Mul(c.wide.value, factor)
	c.wide.value.Add(c.wide.value, new(big.Int).SetUint64(offset))
	c.wide.span.Mul(c.wide.span, factor)
}

// topUp shifts in fair bits as r says. After an error it goes on from there, so that a timeout changes no draw.
func (c *recycler) topUp(fair *Reader, r refill) error {
	if c.span.length() >= r.least && !c.isFilling {
		return nil
	}
	for need := r.full - c.span.length(); need > 0; {
		more, n, err := fair.readUint(min(need, 63))
		if err != nil {
			c.isFilling = err != io.EOF
			return err
		}
		c.value = c.value.shiftIn(more, n)
		c.span = c.span.shiftIn(0, n)
		need -= n
	}
	c.isFilling = false
	return nil
}

// A fairBits appends n fair bits to dst, or else all that come before an error.
type fairBits func(dst *bitpack.Writer, n int) error

// A wideState is a recycler's value and span, at any length.
type wideState struct{ value, span *big.Int }

// drawBig is draw for any n above 0.
func (c *recycler) drawBig(fair fairBits, n *big.Int) (*big.Int, error) {
	if n.BitLen() == 1 {
		return new(big.Int), nil
	}
	defer c.narrow()
	length := n.BitLen() + c.headroom
	return c.drawBigBelow(fair, n, refill{length, length})
}

// drawBigBelow is drawBelow for any n above 1. It leaves the state wide.
func (c *recycler) drawBigBelow(fair fairBits, n *big.Int, r refill) (*big.Int, error) {
	drawn, excess := new(big.Int), new(big.Int)
	w := c.widen()
	for {
		var err error
		if w.span.BitLen() < r.least || c.isFilling {
			err = w.topUp(fair, r.full)
			c.isFilling = err != nil && err != io.EOF
		}
		if err != nil && (err != io.EOF || w.span.Cmp(n) < 0) {
			return nil, err
		}
		w.value.QuoRem(w.value, n, drawn)
		w.span.QuoRem(w.span, n, excess)
		if w.value.Cmp(w.span) != 0 {
			return drawn, nil
		}
		w.value.Set(drawn)
		w.span.Set(excess)
	}
}

// topUp shifts in fair bits until the span is length bits long.
func (w *wideState) topUp(fair fairBits, length int) error {
	var more bitpack.Writer
	err := fair(&more, length-w.span.BitLen())
	fresh := more.Bits()
	low := new(big.Int).SetBytes(fresh.Data)
	low.Rsh(low, uint(8*len(fresh.Data)-fresh.Len))
	w.value.Lsh(w.value, uint(fresh.Len))
	w.value.Or(w.value, low)
	w.span.Lsh(w.span, uint(fresh.Len))
	return err
}

// widen moves to the state of any length, and returns it.
func (c *recycler) widen() *wideState {
	if c.wide == nil {
		c.wide = &wideState{c.value.big(), c.span.big()}
	}
	return c.wide
}

// narrow returns to the fast state, if the span fits in that.
func (c *recycler) narrow() {
	if w := c.wide; w.span.BitLen() <= 128 {
		c.value, c.span = uint128Of(w.value), uint128Of(w.span)
		c.wide = nil
	}
}

// drawWide is drawBelow for fair bits from anywhere, and for a state of any length.
func (c *recycler) drawWide(fair fairBits, n uint64, r refill) (uint64, error) {
	drawn, err := c.drawBigBelow(fair, new(big.Int).SetUint64(n), r)
	// The state must have room for what may be put back.
	if c.wide.span.BitLen()+bits.Len64(n) <= 128 {
		c.narrow()
	}
	if err != nil {
		return 0, err
	}
	return drawn.Uint64(), nil
}
