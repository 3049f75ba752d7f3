// Package bitpack holds the one data type that passes between the stages of
// fairbits: bits packed most significant first.
//
// [Bits] is such a string in memory. A [Writer] builds one, and turns uniform
// symbols into fair bits exactly. A [Reader] fills one from an [io.Reader], and
// from a [BitReader] it also gets the last 1 to 7 bits that make no whole byte.
//
// A Writer or Reader must not be used by several goroutines at once.
package bitpack

import "github.com/fairbits/fairbits/internal/kernel"

// Bits is the first Len bits of Data. Whatever follows them means nothing.
type Bits struct {
	Data []byte
	Len  int
}

// FromBytes returns all the bits of data, without a copy.
func FromBytes(data []byte) Bits { return Bits{data, 8 * len(data)} }

// Uint returns the n bits from position i on as a number, for n from 0 to 64.
// It panics if they reach outside b.
func (b Bits) Uint(i, n int) uint64 {
	if i < 0 || n < 0 || n > 64 || i > b.Len-n {
		panic("bitpack: Bits.Uint out of range")
	}
	return kernel.Peek(b.Data, i) >> (64 - n)
}

// Ones returns the number of bits that are 1.
func (b Bits) Ones() int { return kernel.Active().Ones(b.Data, b.Len) }
