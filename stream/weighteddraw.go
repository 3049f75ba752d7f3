package stream

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// A weighted draw takes a place below the total weight, and returns the item that
// has it. The offset of that place within the item is uniform whichever item that is,
// so it goes back into the recycler (Draper and Saad, arXiv 2505.18879).

var errNoWeights = errors.New("stream: there are no weights to draw by; make them with NewWeights")

// wordSpanBits is the length of a full span for most weights. One bit short of a word, it divides by one product.
const wordSpanBits = 63

// refillFor returns the rule for weights with a total. The most lopsided of those have an
// entropy of about 1/total, so the chance of starting again must be far below that.
func (c *recycler) refillFor(total uint64) refill {
	least := 2*bits.Len64(total) + c.headroom
	if c.headroom < headroom { // in a test that enumerates
		least = bits.Len64(total) + c.headroom
		return refill{least, least + c.headroom}
	}
	return refill{least, max(least, wordSpanBits)}
}

// drawPlace returns a place below a total weight, which is above 1.
func (d *Drawer) drawPlace(total uint64) (uint64, error) {
	if d.recycles {
		return d.recycler.drawBelow(d.reader, total, d.recycler.refillFor(total))
	}
	return d.recycler.drawWide(d.appendTosses, total, d.recycler.refillFor(total))
}

// DrawWeighted returns an item with exactly the chance that its weight gives it, or an error as [Drawer.FillWeighted] does.
func (d *Drawer) DrawWeighted(w *Weights) (uint64, error) {
	var one [1]uint64
	_, err := d.FillWeighted(one[:], w)
	return one[0], err
}

// FillWeighted fills dst with the items that repeated calls of DrawWeighted give, and returns
// how many. That is less than len(dst) only with an error, which is as for [Drawer.Fill].
//
// In the long run a draw costs [Weights.Entropy] fair bits. Likely items cost less than
// others, so to throw away a run because its input ran out would favour them. Go on with
// [Drawer.Continue] instead. Under A3, the fair bits are its draws below 2.
func (d *Drawer) FillWeighted(dst []uint64, w *Weights) (drawn int, err error) {
	switch {
	case d.reader == nil:
		return 0, errZeroValue
	case w == nil || w.total == 0:
		return 0, errNoWeights
	case w.total == 1:
		for i := range dst {
			dst[i] = uint64(w.itemAt(0))
		}
		return len(dst), nil
	}
	for drawn < len(dst) {
		drawn += d.fillInOneWord(dst[drawn:], w)
		if drawn == len(dst) {
			break
		}
		place, err := d.drawPlace(w.total)
		if err != nil {
			return drawn, err
		}
		item := w.itemAt(place)
		d.recycler.putBack(place-w.items[item].start, w.items[item].weight)
		dst[drawn] = uint64(item)
		drawn++
	}
	return drawn, nil
}

// fillInOneWord makes the draws for which the state fits a word, the fair bits are at
// hand and nothing starts again. It stops before any other, and returns how many it made.
func (d *Drawer) fillInOneWord(dst []uint64, w *Weights) (drawn int) {
	c := &d.recycler
	rule := c.refillFor(w.total)
	if !d.recycles || c.wide != nil || c.isFilling || rule.full != wordSpanBits || c.span.length() > wordSpanBits {
		return 0
	}
	fair, from := d.reader.peek()
	const loadedBits = 57 // that a load of eight bytes has from any bit on
	next, last := from, fair.Len-64
	value, span, least := c.value.low, c.span.low, uint64(1)<<(rule.least-1)
	divisor := newDivisor(w.total)
	for ; drawn < len(dst) && next <= last; drawn++ {
		// Whether a refill is due can be as good as random, so that takes no branch.
		isShort := int(int64(span-least) >> 63)
		n := (bits.LeadingZeros64(span) - 1) & isShort & 63
		if n > loadedBits {
			break
		}
		fresh := binary.BigEndian.Uint64(fair.Data[next>>3:]) << (next & 7)
		value = value<<n | fresh>>1>>((63-n)&63)
		span <<= n
		next += n
		quotient, runs := divisor.quotient(value), divisor.quotient(span)
		if quotient == runs {
			break
		}
		place := value - quotient*w.total
		item := w.itemAt(place)
		chosen := w.items[item]
		value = quotient*chosen.weight + place - chosen.start
		span = runs * chosen.weight
		dst[drawn] = uint64(item)
	}
	c.value.low, c.span.low = value, span
	d.reader.discard(next - from)
	return drawn
}

// A divisor divides numbers below 2^63 by a product, as Granlund and Montgomery show.
type divisor struct {
	factor uint64
	shift  uint
}

// newDivisor takes an n from 2 to 2^63.
func newDivisor(n uint64) divisor {
	shift := uint(bits.Len64(n-1) - 1)
	factor, _ := bits.Div64(1<<shift, 0, n)
	return divisor{factor + 1, shift}
}

func (d divisor) quotient(x uint64) uint64 {
	high, _ := bits.Mul64(x, d.factor)
	return high >> (d.shift & 63)
}

// floatSteps is the number of values that [Drawer.Float64] draws from.
const floatSteps = 1 << 53

// Float64 returns a multiple of 2^-53 in [0, 1), each with the same chance. It is
// Draw(2^53) scaled down, and has the same errors.
func (d *Drawer) Float64() (float64, error) {
	steps, err := d.Draw(floatSteps)
	return float64(steps) / floatSteps, err
}
