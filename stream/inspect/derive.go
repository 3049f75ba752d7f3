package inspect

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

func (c *capture) holdsFlips() bool { return source.HoldsFlips(c.format) }

// derive returns the capture with a new sample for each unit of so many bits.
func (c *capture) derive(unit int, layout extract.Model, sample func(data []byte, at int) uint64) *capture {
	d := *c
	d.stretches = nil
	d.layout = layout
	d.parent, d.isRange = c, false
	d.known = new(knowledge)
	d.holdsBytes = c.holdsBytes && unit == layout.Width
	d.mayRegroup = c.mayRegroup && layout.Width == 1
	d.spent = c.spent * float64(unit) / float64(c.layout.Width)
	for _, s := range c.stretches {
		var made kernel.Buffer
		s = s.FromSample(unit)
		made.Grow(s.Len / unit * layout.Width)
		for at := 0; at+unit <= s.Len; {
			var word uint64
			n := 0
			for n+layout.Width <= 64 && at+unit <= s.Len {
				word = word<<layout.Width | sample(s.Data, at)
				n += layout.Width
				at += unit
			}
			made.Put(word, n)
		}
		d.stretches = append(d.stretches, fit.Stretch{
			Bits: bitpack.Bits{Data: made.Bytes(), Len: made.Len()}, Start: s.Start / int64(unit) * int64(layout.Width),
		})
	}
	return &d
}

// field returns the bits of a sample that lie so far into its unit.
func field(offset, width int) func([]byte, int) uint64 {
	return func(data []byte, at int) uint64 { return kernel.Peek(data, at+offset) >> (64 - width) }
}

// grouped returns flips as samples of a width.
func (c *capture) grouped(width int) *capture {
	d := c.derive(width, extract.Model{Width: width, Lanes: 1}, field(0, width))
	d.reading.Width = width
	return d
}

// littleEndian returns packed flips as 16-bit samples with the low byte first.
func (c *capture) littleEndian() *capture {
	d := c.derive(16, extract.Model{Width: 16, Lanes: 1}, func(data []byte, at int) uint64 {
		return uint64(data[at/8]) | uint64(data[at/8+1])<<8
	})
	d.format = "u16le"
	d.reading.Format = d.format
	d.reading.Width = 16
	return d
}

// channel returns one lane, counted from 1.
func (c *capture) channel(number int) *capture {
	width := c.layout.Width
	d := c.derive(width*c.layout.Lanes, extract.Model{Width: width, Lanes: 1}, field((number-1)*width, width))
	d.reading.Channel = number
	return d
}

// bitRange returns so many bits of each sample, above its lowest shift.
func (c *capture) bitRange(shift, width int) *capture {
	d := c.derive(c.layout.Width, extract.Model{Width: width, Lanes: c.layout.Lanes}, field(c.layout.Width-shift-width, width))
	d.reading.Shift += shift
	d.reading.LowBits = width
	d.mayRegroup = false
	d.isRange, d.dropped = true, shift
	if c.holdsFlips() || advice.NeedsName(c.format) {
		d.reading.Format = c.format
	}
	if !c.holdsFlips() {
		d.reading.Width = 0 // there it would be the width after the cut
	}
	return d
}

// varying returns the range of the bits that differ among the samples.
func (c *capture) varying() (from, to int) {
	var ones, zeros uint64
	for v := range c.values() {
		ones |= v
		zeros |= ^v
	}
	return bits.TrailingZeros64(ones & zeros), bits.Len64(ones & zeros)
}
