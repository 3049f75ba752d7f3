package sample

import (
	"fmt"
	"math/bits"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A Constancy watches packed samples for as long as those of each lane are all the
// same. Explain may be called while another goroutine calls See.
type Constancy struct {
	Width, Lanes int
	// Sink, unless nil, is where the samples come from.
	Sink *Sink

	mu      sync.Mutex
	first   kernel.Buffer // a round of the lanes, and then its repeats up to a word more
	seen    int64         // bits
	changed bool
	varying uint64 // the bits that changed before the Sink's mask
}

// See takes the next bits.
func (c *Constancy) See(b bitpack.Bits) {
	if c.changed {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	round := c.Width * c.Lanes
	at := min(b.Len, max(round-c.first.Len(), 0))
	c.first.Append(b.Data, 0, at)
	first := func() bitpack.Bits { return bitpack.Bits{Data: c.first.Bytes(), Len: c.first.Len()} }
	for n := c.first.Len(); n >= round && n < round+64; n++ {
		c.first.Put(first().Uint(n-round, 1), 1)
	}
	for pattern := first(); at < b.Len && !c.changed; at += 64 {
		n := min(64, b.Len-at)
		c.changed = b.Uint(at, n) != pattern.Uint(int((c.seen+int64(at))%int64(round)), n)
	}
	c.seen += int64(b.Len)
	if c.Sink != nil {
		c.varying = c.Sink.Varying()
	}
}

// Explain returns the error of samples that never change, or nil.
func (c *Constancy) Explain() error {
	// Fewer samples in each lane may well be equal by chance.
	const enough = 16
	const checkDevice = "check that the device is on and connected, and that the right column or channel is read"
	c.mu.Lock()
	defer c.mu.Unlock()
	still := bits.TrailingZeros64(c.varying)
	switch {
	case c.changed || c.seen < enough*int64(c.Width)*int64(c.Lanes):
		return nil
	case c.varying != 0 && still >= c.Width:
		still += c.Sink.selection.Shift
		return report.Refuse(fmt.Sprintf("the low %d bits of the samples never change, though higher ones do", still), fmt.Sprintf("drop them with --shift %d", still))
	case c.Lanes > 1:
		return report.Refuse("the samples of each channel never change", checkDevice)
	}
	first := bitpack.Bits{Data: c.first.Bytes(), Len: c.first.Len()}
	return report.Refuse(fmt.Sprintf("the samples never change: every one is %d", first.Uint(0, c.Width)), checkDevice)
}
