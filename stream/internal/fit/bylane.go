package fit

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips with few contexts need no numbering. In a string of one lane's flips, a
// flip, its state and its history are one short pattern, and patterns can be
// counted several at a step.

// readsByLane reports whether n flips are counted that way. A table then has a row for each lane and state.
func readsByLane(model extract.Model, n int) bool {
	const leastVisits = 64 // of each context, which keep empty rows few and strings long
	if model.Width > 1 || model.Order > recentBits+2 {
		return false
	}
	contexts := model.Lanes << model.Order
	hasRoomForHistory := model.Order == 0 || contexts<<recentBits <= maxCells
	return model == Plain || hasRoomForHistory && n >= leastVisits*contexts
}

// hasLaneStrings reports whether the window can be read by lane. A state must not span two runs.
func (s *series) hasLaneStrings() bool {
	return readsByLane(s.Model, s.n) && (s.run == s.n || s.Order == 0)
}

// laneStrings holds the flips of each lane.
type laneStrings struct {
	isCut bool
	planes
	patterns, long []int32
}

// lane returns the flips of a lane, and their number.
func (s *series) lane(lane int) (flips []byte, n int) {
	if !s.byLane.isCut {
		s.byLane.cut(s.data, s.Lanes, (s.n+s.Lanes-1)/s.Lanes)
		s.byLane.isCut = true
	}
	return s.byLane.bits[lane], (s.n - lane + s.Lanes - 1) / s.Lanes
}

// countPatterns returns how often each pattern of a length ends at a flip in a range.
// No pattern may start before the flips do. The counts are valid until the next call.
func (l *laneStrings) countPatterns(flips []byte, from, to, length int) []int32 {
	l.patterns = resized(l.patterns, 1<<length)
	first, count := from-length+1, max(to-from, 0)
	// One longer pattern stands for four, if its table is short beside the flips.
	const together, flipsPerEntry = 4, 16
	if longer := length + together - 1; flipsPerEntry<<longer <= count {
		l.long = resized(l.long, 1<<longer)
		addPatterns(l.long, flips, first, count/together, together)
		mask := len(l.patterns) - 1
		for pattern, times := range l.long {
			for shift := range together {
				l.patterns[pattern>>shift&mask] += times
			}
		}
		first += count / together * together
		count %= together
	}
	addPatterns(l.patterns, flips, first, count, 1)
	return l.patterns
}

// onesBetween is quicker than the kernel for a few words. Those may reach past the end.
func onesBetween(data []byte, from, to int) (ones int) {
	const few = 4 * 64
	if to-from > few {
		return kernel.Active().OnesBetween(data, from, to)
	}
	for ; from < to; from += 64 {
		ones += bits.OnesCount64(kernel.Peek(data, from) & kernel.Top(min(to-from, 64)))
	}
	return ones
}

// addPatterns counts so many patterns that start a step of 1 or 4 apart. The table has an entry for each.
func addPatterns(table []int32, flips []byte, at, count, step int) {
	length, mask := log2(len(table)), uint64(len(table)-1)
	// Rotating a word left brings each pattern in turn to its low end.
	for ; count >= 8 && at/8+8 <= len(flips); count -= 8 {
		word := bits.RotateLeft64(binary.BigEndian.Uint64(flips[at/8:]), at&7+length)
		table[word&mask]++
		table[bits.RotateLeft64(word, step)&mask]++
		word = bits.RotateLeft64(word, 2*step)
		table[word&mask]++
		table[bits.RotateLeft64(word, step)&mask]++
		word = bits.RotateLeft64(word, 2*step)
		table[word&mask]++
		table[bits.RotateLeft64(word, step)&mask]++
		word = bits.RotateLeft64(word, 2*step)
		table[word&mask]++
		table[bits.RotateLeft64(word, step)&mask]++
		at += 8 * step
	}
	for range count {
		table[kernel.Peek(flips, at)>>(64-length)]++
		at += step
	}
}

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
