package fit

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// laneStrings holds the flips of each lane.
type laneStrings struct {
	isCut bool
	planes
	patterns, long []int32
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
