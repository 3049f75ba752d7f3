package stream

import (
	"fmt"
	"io"
	"math/big"

	"github.com/fairbits/fairbits/bitpack"
)

// DrawBig returns an integer in [0, n), for an n of any size, or an error as
// [Drawer.Fill] does. An n below 1 fails without using any input.
//
// When recycling, it gives what Draw would for an n that Draw takes. A3 would
// need the factors of n, so there it recycles A3's draws below 2 as fair bits.
func (d *Drawer) DrawBig(n *big.Int) (*big.Int, error) {
	if n == nil || n.Sign() <= 0 {
		return nil, fmt.Errorf("stream: cannot draw below %v; n must be at least 1", n)
	}
	if d.recycles {
		return d.recycler.drawBig(d.reader.appendFair, n)
	}
	return d.recycler.drawBig(d.appendTosses, n)
}

// A fairBits appends n fair bits to dst, or else all that come before an error.
type fairBits func(dst *bitpack.Writer, n int) error

func (r *Reader) appendFair(dst *bitpack.Writer, n int) error {
	for n > 0 {
		if err := r.await(1); err != nil {
			return err
		}
		some := min(n, r.pending(), 64)
		dst.WriteUint(r.out.Uint(r.taken, some), some)
		r.taken, n = r.taken+some, n-some
	}
	return nil
}

func (d *Drawer) appendTosses(dst *bitpack.Writer, n int) error {
	var tosses [256]uint64
	for n > 0 {
		some, err := d.Fill(tosses[:min(n, len(tosses))], 2)
		for _, toss := range tosses[:some] {
			dst.WriteUint(toss, 1)
		}
		if n -= some; err != nil {
			return err
		}
	}
	return nil
}

// A wideState is a recycler's value and span, at any length.
type wideState struct{ value, span *big.Int }

// drawBig is draw for any n above 0.
func (c *recycler) drawBig(fair fairBits, n *big.Int) (*big.Int, error) {
	drawn, excess := new(big.Int), new(big.Int)
	if n.BitLen() == 1 {
		return drawn, nil
	}
	w := c.widen()
	defer c.narrow()
	for {
		err := w.topUp(fair, n.BitLen()+c.headroom)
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

func (w *wideState) topUp(fair fairBits, length int) error {
	var more bitpack.Writer
	err := fair(&more, length-w.span.BitLen())
	bits := more.Bits()
	low := new(big.Int).SetBytes(bits.Data)
	low.Rsh(low, uint(8*len(bits.Data)-bits.Len))
	w.value.Lsh(w.value, uint(bits.Len)).Or(w.value, low)
	w.span.Lsh(w.span, uint(bits.Len))
	return err
}

func (c *recycler) widen() *wideState {
	if c.wide == nil {
		c.wide = &wideState{c.value.big(), c.span.big()}
	}
	return c.wide
}

// narrow returns to the fast state, if the span fits in that.
func (c *recycler) narrow() {
	if w := c.wide; w.span.BitLen() <= 128 {
		c.value, c.span, c.wide = uint128Of(w.value), uint128Of(w.span), nil
	}
}

// drawWide is draw while the state is too long for its usual place.
func (c *recycler) drawWide(fair *Reader, n uint64) (uint64, error) {
	drawn, err := c.drawBig(fair.appendFair, new(big.Int).SetUint64(n))
	if err != nil {
		return 0, err
	}
	return drawn.Uint64(), nil
}
