package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Plain is the model of independent flips with one bias.
var Plain = extract.Model{Width: 1, Lanes: 1}

// A series is a window of input, with the context of each bit.
type series struct {
	extract.Model
	data []byte
	n    int // bits, in whole samples
	// The window is made of runs of this many bits, which are not neighbours in the input.
	run    int
	spread kernel.Buffer

	// Contexts are numbered only when they are needed.
	numbered bool
	numbering

	byLane laneStrings
}

func (s *series) load(samples bitpack.Bits, model extract.Model) {
	s.Model = model
	s.numbered, s.byLane.isCut = false, false
	s.n = min(samples.Len, WindowBits) / model.Width * model.Width
	s.data = samples.Data[:kernel.Bytes(s.n)]
	s.run = s.n
}

// loadSpread makes the window span samples that are longer than it, by taking
// evenly spaced runs of whole rows of lanes.
func (s *series) loadSpread(samples bitpack.Bits) {
	const runs = 16
	row := s.Lanes * s.Width
	run := WindowBits / runs / row * row
	if samples.Len <= WindowBits || run == 0 {
		return
	}
	s.spread.Truncate(0)
	for i := range runs {
		from := samples.Len / row / runs * row * i
		s.spread.Append(samples.Data, from, from+run)
	}
	s.data, s.n = s.spread.Bytes(), s.spread.Len()
	s.run = run
	s.numbered, s.byLane.isCut = false, false
}

// plain reports whether all bits share one context.
func (s *series) plain() bool { return s.Model == Plain }

func (s *series) bit(i int) int { return int(s.data[i>>3] >> (^i & 7) & 1) }

func (s *series) ones(from, to int) int { return kernel.Active().OnesBetween(s.data, from, to) }

func (s *series) samples() int { return s.n / s.Width }

// contexts returns the number of rows in a table of counts.
func (s *series) contexts() int {
	if readsByLane(s.Model, s.n) {
		return s.Lanes << s.Order
	}
	s.number()
	return len(s.parents) - 1
}

// number readies the contexts. Several tests of one window share them, whoever loads it.
func (s *series) number() {
	if !s.numbered && !s.isOf(s.Model, s.data, s.n, s.run) {
		s.renumber(s.Model, s.data, s.n, s.run)
	}
	s.numbered = true
}

// eachBit calls visit with the context of each bit in a range that has one, in no fixed order.
func (s *series) eachBit(from, to int, visit func(i, context int)) {
	if s.plain() {
		for i := from; i < to; i++ {
			visit(i, 0)
		}
		return
	}
	s.number()
	for sample := from / s.Width; sample*s.Width < to; sample++ {
		i := (sample+1)*s.Width - 1
		for at := s.leaves[sample]; at.row() != noContext; at = s.parents[at.row()] {
			if from <= i && i < to {
				visit(i, at.row()-1)
			}
			i--
		}
	}
}

// resized returns n zeros, in the memory of s if they fit.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
