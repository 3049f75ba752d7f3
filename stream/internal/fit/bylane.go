package fit

import (
	"math/bits"
)

// Flips with few contexts need no numbering. In a string of one lane's flips, a
// flip, its state and its history are one short pattern, and patterns can be
// counted several at a step.

// countLaneHistory counts the flips by so many before their state, the nearest in the highest bit of the class.
func (c *counts) countLaneHistory(s *series, depth int) {
	c.resetFor(s, 1<<depth)
	states := 1 << s.Order
	places := make([]int32, states<<depth) // in a lane's cells, of each history above a state
	for before := range places {
		class := bits.Reverse8(uint8(before/states)) >> (8 - depth)
		places[before] = int32(before%states<<depth | int(class))
	}
	for lane := range s.Lanes {
		flips, n := s.lane(lane)
		patterns := s.byLane.countPatterns(flips, depth+s.Order, n, depth+s.Order+1)
		cells := c.cells[lane*states<<depth:]
		for before, place := range places {
			cells[place] = cell(patterns[2*before : 2*before+2])
		}
	}
}

// countLaneParts is countParts, with parts of whole rows.
func (c *counts) countLaneParts(s *series, parts int) {
	states := 1 << s.Order
	_, rows := s.lane(0)
	length := rows/parts + 1
	for lane := range s.Lanes {
		flips, n := s.lane(lane)
		for part := range parts {
			from, to := max(part*length, s.Order), min((part+1)*length, n)
			if from >= to {
				continue
			}
			if s.Order == 0 {
				heads := onesBetween(flips, from, to)
				c.cells[lane*parts+part] = cell{int32(to - from - heads), int32(heads)}
				continue
			}
			patterns := s.byLane.countPatterns(flips, from, to, s.Order+1)
			for state := range states {
				c.cells[(lane*states+state)*parts+part] = cell(patterns[2*state:])
			}
		}
	}
}
