package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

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

// hasLaneStrings reports whether the window can be read by lane. A state must not span two runs.
func (s *series) hasLaneStrings() bool {
	return readsByLane(s.Model, s.n) && (s.run == s.n || s.Order == 0)
}

// lane returns the flips of a lane, and their number.
func (s *series) lane(lane int) (flips []byte, n int) {
	if !s.byLane.isCut {
		s.byLane.cut(s.data, s.Lanes, (s.n+s.Lanes-1)/s.Lanes)
		s.byLane.isCut = true
	}
	return s.byLane.bits[lane], (s.n - lane + s.Lanes - 1) / s.Lanes
}
