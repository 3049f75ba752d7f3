package cli

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// This file says what extract and draw ask of a keyboard. Both hold back an output
// of a set size until it is whole: someone who saw a part might go on or give up
// by how they like it, and the prompts would cut it up.

// prepareTyping returns the options for the streams, which k may be nil to leave alone.
func (x *extraction) prepareTyping(k *keyboard, out *output, opts []stream.Option) []stream.Option {
	if k == nil {
		return opts
	}
	if x.out.limit.given || out.terminal {
		out.hold()
	}
	return k.prepare(forecast{options: opts}, 8*float64(x.out.limit.value))
}

func (x *extraction) lackingBits() float64 {
	return 8*float64(max(x.out.limit.value, 1)-x.encoder.count.Load()) - float64(x.seam.held())
}

// prepareTyping is as for an extraction.
func (d *drawing) prepareTyping(k *keyboard, out *output, opts []stream.Option) []stream.Option {
	if k == nil {
		return opts
	}
	if d.printer.atOnce = true; d.wanted != 0 {
		out.hold()
	}
	f := forecast{options: opts}
	if plain, err := stream.NewDrawer(nil, opts...); err == nil && !plain.Recycles() && d.n > 1 {
		cost, _ := extract.DrawCost(d.n, 0.5) // 0 for an n that A3 will refuse
		const margin = 1.25                   // over the mean, which would fall short every other time
		f.flipsPerBit = margin * cost / math.Log2(float64(d.n))
	}
	return k.prepare(f, d.bitsOf(d.wanted))
}

// bitsOf returns the fair bits that the first count draws hold.
func (d *drawing) bitsOf(count int64) (bits float64) {
	// Past as many draws as anyone could type for, a bound will do.
	const mostSummed = 1 << 16
	left := d.n
	for ; d.choice.distinct && count > 0 && d.n-left < mostSummed; count, left = count-1, left-1 {
		bits += math.Log2(float64(left))
	}
	return bits + float64(count)*math.Log2(float64(max(left, 1)))
}

func (d *drawing) lackingBits() float64 {
	used := d.bitsOf(d.drawn)
	// The Drawer has kept what it did not use, but never as much as the next draw takes.
	kept := min(max(float64(d.summary.BitsOut)-used, 0), d.bitsOf(d.drawn+1)-used-1)
	return d.bitsOf(max(d.wanted, 1)) - used - kept
}
