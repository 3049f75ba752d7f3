package kernel

import (
	"math/bits"
)

// StepBytes is the most that a kernel reads or writes in one step. A Buffer
// keeps that much room after its last byte.
const StepBytes = 128

// A Buffer is a growing string of bits. The zero value is empty.
type Buffer struct {
	data []byte
	n    int
}

// Len returns the number of bits held.
func (b *Buffer) Len() int { return b.n }

// Bytes returns the bytes that hold the bits, valid until the next change.
func (b *Buffer) Bytes() []byte { return b.data[:Bytes(b.n)] }

// Padded returns Bytes and the room after them, which holds anything.
func (b *Buffer) Padded() []byte { return b.data }

// Truncate keeps the first n bits.
func (b *Buffer) Truncate(n int) { b.n = n }

// Discard drops the first n bits.
func (b *Buffer) Discard(n int) {
	b.n -= n
	Active().Copy(b.data, 0, b.data, n, b.n)
}

// Append adds bits from to to of src.
func (b *Buffer) Append(src []byte, from, to int) {
	b.Grow(to - from)
	Active().Copy(b.data, b.n, src, from, to-from)
	b.n += to - from
}

// Put adds the low n bits of v, for n from 0 to 64.
func (b *Buffer) Put(v uint64, n int) {
	c := b.open(n)
	b.close(c.put(v<<uint(64-n), uint(n)))
}

// PutUniform adds the fair bits of a value that is uniform below size.
func (b *Buffer) PutUniform(value, size uint64) {
	b.Put(value, bits.Len64(value^size)-1)
}

// Grow makes room for n more bits.
func (b *Buffer) Grow(n int) {
	if need := b.n>>3 + n>>3 + 2 + StepBytes; need > len(b.data) {
		grown := make([]byte, max(need, len(b.data)+len(b.data)/2))
		copy(grown, b.Bytes())
		b.data = grown
	}
}

// open makes room for n more bits and returns a cursor at the end, which must
// not be given more than those.
func (b *Buffer) open(n int) cursor {
	b.Grow(n)
	out := uncheck(b.data)
	return cursor{out, out.bigEndian(uint(b.n)>>6<<3) & Top(b.n&63), uint(b.n)}
}

func (b *Buffer) close(c cursor) {
	c.out.putBigEndian(c.pos>>6<<3, c.word)
	b.n = int(c.pos)
}

// A cursor is the end of a Buffer, held by value so that it stays in registers.
type cursor struct {
	out  unchecked
	word uint64 // the open word, filled from the top
	pos  uint
}

// put adds a run of n bits, which stand at the top of a word with zeros below.
// It compiles without a branch, as run lengths are random.
func (c cursor) put(run uint64, n uint) cursor {
	word := c.word | run>>(c.pos&63)
	c.out.putBigEndian(c.pos>>6<<3, word)
	if overhang := run << 1 << (^c.pos & 63); c.pos&63+n >= 64 {
		word = overhang
	}
	return cursor{c.out, word, c.pos + n}
}

// uniformRun returns the bits of value below the top one where it differs from size.
func uniformRun(value, size uint64) (run uint64, n uint) {
	n = uint(bits.Len64(value^size)-1) & 63
	return value << 1 << (63 - n), n
}
