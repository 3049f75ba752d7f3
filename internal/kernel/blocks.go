package kernel

import "encoding/binary"

// maxByteBase is the largest base whose digits take one byte: the vector
// multiply-add that folds them treats the base as a signed byte.
const maxByteBase = 127

// DigitBytes returns the size of a base-p digit. Two bytes are little-endian.
func DigitBytes(p int) int {
	if p <= maxByteBase {
		return 1
	}
	return 2
}

// DigitSlack is the room around its digits that a kernel may read or write.
const DigitSlack = 64

// A Labeller turns blocks of p flips into base-p digits, and drops the blocks
// whose flips all agree.
type Labeller interface {
	// Label writes the digits of count blocks to dst, from block first of src
	// on, and returns the number of bytes they take. dst needs room for every
	// block, and DigitSlack.
	Label(dst, src []byte, first, count int) int
}

// putDigit stores a digit at dst[at:] and returns the place of the next one.
func putDigit(dst []byte, at int, digit uint64, size int) int {
	binary.LittleEndian.PutUint16(dst[at:], uint16(digit))
	return at + size
}

// splitOctets cuts a run of blocks where the fast paths can take over: eight
// blocks are whole bytes, so they start at a multiple of eight.
func splitOctets(first, count int) (lead, octets int) {
	lead = min(-first&7, count)
	return lead, (count - lead) / 8
}
