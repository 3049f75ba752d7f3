package inspect

import (
	"math/bits"
	"strconv"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Reading is how samples are taken from a capture. Each field that is not
// zero stands for the option of its name in package source.
type Reading struct {
	Format                         string
	LSBFirst                       bool
	Width, Channel, Shift, LowBits int
}

// flags returns those that turn the given reading into r, and the width in any case.
func (r Reading) flags(given Reading) (flags []string) {
	if r.Format != given.Format {
		flags = append(flags, "--from", r.Format)
	}
	add := func(name string, value, unasked int) {
		if value != unasked {
			flags = append(flags, name, strconv.Itoa(value))
		}
	}
	add("--width", r.Width, 0)
	add("--channel", r.Channel, given.Channel)
	add("--shift", r.Shift, given.Shift)
	add("--low-bits", r.LowBits, given.LowBits)
	return flags
}

func (c *capture) holdsFlips() bool { return source.HoldsFlips(c.format) }

// mayRegroup reports flips that a width would join into samples.
func (c *capture) mayRegroup() bool {
	return c.holdsFlips() && c.layout.Width == 1 && c.reading.Width == 0 && c.reading.LowBits == 0
}

// derive returns the capture with a new sample for each unit of so many bits.
func (c *capture) derive(unit int, layout extract.Model, sample func(data []byte, at int) uint64) *capture {
	d := *c
	d.stretches, d.layout, d.spent = nil, layout, c.spent*float64(unit)/float64(c.layout.Width)
	for _, s := range c.stretches {
		var made kernel.Buffer
		s = s.FromSample(unit)
		made.Grow(s.Len / unit * layout.Width)
		for at := 0; at+unit <= s.Len; {
			var word uint64
			n := 0
			for ; n+layout.Width <= 64 && at+unit <= s.Len; n, at = n+layout.Width, at+unit {
				word = word<<layout.Width | sample(s.Data, at)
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
	d.format, d.reading.Format, d.reading.Width = "u16le", "u16le", 16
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
	d.reading.Shift, d.reading.LowBits = c.reading.Shift+shift, width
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
	for _, s := range c.stretches {
		for at, sample := 0, field(0, c.layout.Width); at < s.Len; at += c.layout.Width {
			v := sample(s.Data, at)
			ones, zeros = ones|v, zeros|^v
		}
	}
	return bits.TrailingZeros64(ones & zeros), bits.Len64(ones & zeros)
}
