package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A bit writer appends runs of bits. A kernel that uses one takes the arguments
// dst and pos, a bit position. For the scalarWriter, whose runs have 0 to 64
// bits, the bits of dst's word at pos must be zero from pos on.

// writerStart returns the address of the word at pos, its value, and the
// number of its bits in use.
func writerStart() (ptr, word, used scalar) {
	ptr, word, used = arg("dst"), GP64(), arg("pos")
	index := copyOf(used)
	SHRQ(U8(6), index)
	LEAQ(Mem{Base: ptr, Index: index, Scale: 8}, ptr)
	ANDQ(U8(63), used)
	MOVBEQQ(Mem{Base: ptr}, word)
	return ptr, word, used
}

// writerPos is the inverse of writerStart.
func writerPos(ptr, used scalar) scalar {
	pos := GP64()
	SUBQ(argMem("dst"), ptr)
	LEAQ(Mem{Base: used, Index: ptr, Scale: 8}, pos)
	return pos
}

// scalarWriter has no branch, as run lengths are random: it stores the open
// word every time and steps on when the word is full. It leaves the byte order
// to close, where a vector does four words at once.
type scalarWriter struct{ first, full, word, used scalar }

func newScalarWriter() scalarWriter {
	first, word, used := writerStart()
	return scalarWriter{first, copyOf(U32(0)), word, used}
}

func (w scalarWriter) open() Mem { return Mem{Base: w.first, Index: w.full, Scale: 8} }

// put appends a run, at the top of a word with zeros below it, and clobbers it.
func (w scalarWriter) put(run scalar, length Op) {
	t := GP64()
	SHRXQ(w.used, run, t)
	ORQ(t, w.word)
	MOVQ(w.word, w.open())
	// The overhang is run << (64-used), in two shifts as used may be 0.
	ADDQ(run, run)
	MOVQ(w.used, t)
	NOTQ(t)
	SHLXQ(t, run, run)
	ADDQ(length, w.used)
	BTRQ(U8(6), w.used)
	CMOVQCS(run, w.word)
	ADCQ(U8(0), w.full)
}

// putUniform appends the bits of value below the top one where it differs from size.
func (w scalarWriter) putUniform(value scalar, size Op) {
	length := copyOf(size)
	XORQ(value, length)
	LZCNTQ(length, length)
	ADDQ(value, value)
	SHLXQ(length, value, value)
	XORQ(U8(63), length)
	w.put(value, length)
}

// putMarked appends the bits of run that mask marks.
func (w scalarWriter) putMarked(run, mask scalar) {
	gap := GP64()
	PEXTQ(mask, run, run)
	POPCNTQ(mask, mask)
	IMUL3Q(I8(-1), mask, gap)
	SHLXQ(gap, run, run)
	w.put(run, mask)
}

func (w scalarWriter) close() scalar {
	v, last := avx2, GP64()
	LEAQ(w.open(), last)
	MOVQ(w.word, Mem{Base: last})
	Label("swap")
	v.move(v.op(VPSHUFB, v.byteSwap(), v.load(Mem{Base: w.first})), Mem{Base: w.first})
	ADDQ(U8(32), w.first)
	CMPQ(w.first, last)
	JLS(LabelRef("swap"))
	return writerPos(last, w.used)
}
