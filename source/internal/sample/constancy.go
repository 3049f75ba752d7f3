package sample

import (
	"fmt"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A Constancy watches packed samples for as long as they are all the same.
type Constancy struct {
	Width   int
	first   uint64
	seen    int64 // bits
	changed bool
}

// Changed reports whether two samples differed, after which See has no work.
func (c *Constancy) Changed() bool { return c.changed }

// See takes the next bits.
func (c *Constancy) See(b bitpack.Bits) {
	width, at := int64(c.Width), 0
	for ; at < b.Len && c.seen < width; at, c.seen = at+1, c.seen+1 {
		c.first = c.first<<1 | b.Uint(at, 1)
	}
	// As many whole samples as fit in a word, turned to where the next bit falls.
	step, phase := 64/c.Width*c.Width, int(c.seen%width)
	var pattern uint64
	for range step / c.Width {
		pattern = pattern<<c.Width | (c.first<<phase|c.first>>(c.Width-phase))&(1<<c.Width-1)
	}
	c.seen += int64(b.Len - at)
	for ; at < b.Len && !c.changed; at += step {
		n := min(step, b.Len-at)
		c.changed = b.Uint(at, n) != pattern>>(step-n)
	}
}

// Explain returns the error of samples that never change, or nil. Under a
// selection that masks, varying has the bits that changed before the mask.
func (c *Constancy) Explain(s plan.Selection, varying uint64) error {
	// Fewer samples may well be equal by chance.
	const enough = 16
	if c.changed || c.seen < enough*int64(c.Width) {
		return nil
	}
	if varying != 0 {
		still := bits.TrailingZeros64(varying)
		return report.Refuse(fmt.Sprintf("the low %d bits of the samples never change, though higher ones do", still),
			fmt.Sprintf("drop them with --shift %d", s.Shift+still))
	}
	return report.Refuse(fmt.Sprintf("the samples never change: every one is %d", c.first),
		"check that the device is on and connected, and that the right column or channel is read")
}
