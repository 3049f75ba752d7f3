package kernel

import "math/bits"

// SplitSlack is the room that the routines which split samples need after each
// of their strings. They take whole steps, so that a short string has no slow tail.
const SplitSlack = StepBytes

// Divide deals the first n bits of data to zeros and ones, as their bits in mask
// say, and returns the number of ones. n is at least 1. All four have room for n
// bits and SplitSlack, but no more than SplitSlack changes after either result.
func (t Tier) Divide(zeros, ones, data, mask []byte, n int) int {
	last := Bytes(n) + SplitSlack - 1
	_, _, _, _ = zeros[last], ones[last], data[last], mask[last]
	if count, done := t.divideFast(&zeros[0], &ones[0], &data[0], &mask[0], n); done {
		return count
	}
	table, d, m := selected(), uncheck(data), uncheck(mask)
	// Two loops, so that each keeps its cursor in registers.
	deal := func(dst []byte, invert uint64) int {
		c := cursor{out: uncheck(dst)}
		for pos := 0; pos < n; pos += 64 {
			marks := m.bigEndian(uint(pos>>3)) ^ invert
			if n-pos < 64 {
				marks &= Top(n - pos)
			}
			length := uint(bits.OnesCount64(marks))
			c = c.put(selectByTable(table, d.bigEndian(uint(pos>>3)), marks)<<(-length&63), length)
		}
		c.out.putBigEndian(c.pos>>6<<3, c.word)
		return int(c.pos)
	}
	deal(zeros, ^uint64(0))
	return deal(ones, 0)
}
