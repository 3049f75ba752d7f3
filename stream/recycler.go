package stream

import (
	"encoding/binary"
	"io"
	"math/big"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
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
}

func newRecycler() recycler { return recycler{span: uint128{low: 1}, headroom: headroom} }

func (c *recycler) draw(fair *Reader, n uint64) (uint64, error) {
	if n == 1 {
		return 0, nil
	}
	if c.wide != nil {
		return c.drawWide(fair, n)
	}
	for {
		// Only the end of the input lets a draw go ahead with less headroom.
		err := c.topUp(fair, bits.Len64(n)+c.headroom)
		if err != nil && (err != io.EOF || c.span.high == 0 && c.span.low < n) {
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

// topUp shifts in fair bits until the span is length bits long.
func (c *recycler) topUp(fair *Reader, length int) error {
	for need := length - c.span.length(); need > 0; {
		if err := fair.await(1); err != nil {
			return err
		}
		n := min(need, fair.pending(), 63)
		c.value = c.value.shiftIn(kernel.Peek(fair.out.Data, fair.taken)>>(64-n), n)
		c.span = c.span.shiftIn(0, n)
		fair.taken, need = fair.taken+n, need-n
	}
	return nil
}

type uint128 struct{ high, low uint64 }

func uint128Of(v *big.Int) uint128 {
	b := v.FillBytes(make([]byte, 16))
	return uint128{binary.BigEndian.Uint64(b), binary.BigEndian.Uint64(b[8:])}
}

func (u uint128) big() *big.Int {
	return new(big.Int).SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, u.high), u.low))
}

func (u uint128) length() int {
	if u.high != 0 {
		return 64 + bits.Len64(u.high)
	}
	return bits.Len64(u.low)
}

func (u uint128) shiftIn(v uint64, n int) uint128 {
	return uint128{u.high<<n | u.low>>(64-n), u.low<<n | v}
}

func (u uint128) divide(n uint64) (quotient uint128, remainder uint64) {
	if u.high >= n {
		quotient.high, u.high = u.high/n, u.high%n
	}
	quotient.low, remainder = bits.Div64(u.high, u.low, n)
	return quotient, remainder
}
