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
	// The loops below check no bounds.
	_, _ = zeros[last], ones[last]
	_, _ = data[last], mask[last]
	if count, done := t.divideFast(&zeros[0], &ones[0], &data[0], &mask[0], n); done {
		return count
	}
	words := (n + 63) / 64
	selectWords(uncheck(zeros), uncheck(data), uncheck(mask), words, ^uint64(0))
	count := selectWords(uncheck(ones), uncheck(data), uncheck(mask), words, 0)
	extra := uncheck(mask).bigEndian(8*uint(words-1)) & (1<<(-n&63) - 1)
	return count - bits.OnesCount64(extra)
}

// selectWords stores the bits of data that mask^invert marks, and returns their number.
func selectWords(dst, data, mask unchecked, words int, invert uint64) int {
	c := cursor{out: dst}.putSelected(data, mask, words, invert)
	dst.putBigEndian(c.pos>>6<<3, c.word)
	return int(c.pos)
}
