package stream

import (
	"fmt"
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
		return d.recycler.drawBig(d.reader.appendBits, n)
	}
	return d.recycler.drawBig(d.appendTosses, n)
}

// appendTosses is a [fairBits] that takes A3's draws below 2.
func (d *Drawer) appendTosses(dst *bitpack.Writer, n int) error {
	var tosses [256]uint64
	for n > 0 {
		some, err := d.Fill(tosses[:min(n, len(tosses))], 2)
		for _, toss := range tosses[:some] {
			dst.WriteUint(toss, 1)
		}
		if err != nil {
			return err
		}
		n -= some
	}
	return nil
}
