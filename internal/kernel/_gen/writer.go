package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The two bit writers append runs of 0 to 64 bits, each at the top of a word
// with zeros below it. A kernel that uses one takes the arguments dst and pos,
// a bit position; the bits of dst's word at pos must be zero from pos on.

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

// put appends a run, and clobbers it.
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

// vectorWriter appends eight runs at once. A prefix sum of the lengths gives
// each run its rotation, and a prefix XOR folds the rotated runs together. It
// stores that running XOR wherever a word ends; the words themselves are the
// differences of neighbours, which close takes in one more pass.
type vectorWriter struct {
	first, ptr      scalar
	fold, pos, zero vector // fold and pos are the same in every lane
}

func newVectorWriter() vectorWriter {
	ptr, word, used := writerStart()
	v := avx512
	return vectorWriter{copyOf(ptr), ptr, v.splat(word), v.splat(used), v.zero()}
}

// scan returns the running totals of x on top of carry, and leaves the last in carry.
func (w vectorWriter) scan(combine func(...Op), x, carry vector) vector {
	v := avx512
	for _, distance := range []uint8{1, 2, 4} {
		x = v.op(combine, x, v.op(VALIGNQ, U8(8-distance), w.zero, x))
	}
	x = v.op(combine, carry, x)
	VPERMQ(x, v.load(v.words(7)), carry)
	return x
}

func (w vectorWriter) put(runs, lengths vector) {
	v := avx512
	ends := w.scan(VPADDQ, lengths, w.pos)
	starts := v.op(VPSUBQ, lengths, ends)
	folded := w.scan(VPXORQ, v.op(VPRORVQ, starts, runs), w.fold)
	overhang := v.zero()
	VPSHRDVQ(starts, runs, overhang)
	endsWord, count := K(), GP64()
	VPTESTMQ(v.words(64), v.xor(starts, ends), endsWord)
	folded = v.xor(overhang, folded)
	VPCOMPRESSQ(folded, endsWord, folded)
	v.move(folded, Mem{Base: w.ptr})
	KMOVB(endsWord, count.As32())
	POPCNTQ(count, count)
	LEAQ(Mem{Base: w.ptr, Index: count, Scale: 8}, w.ptr)
}

// putUniform is scalarWriter.putUniform for eight values.
func (w vectorWriter) putUniform(values, sizes vector) {
	v := avx512
	same := v.op(VPLZCNTQ, v.xor(values, sizes))
	w.put(v.op(VPSLLVQ, same, v.op(VPADDQ, values, values)), v.xor(v.words(63), same))
}

func (w vectorWriter) close() scalar {
	v := avx512
	VMOVQ(w.fold.AsX(), Mem{Base: w.ptr})
	previous := v.zero()
	Label("unfold")
	folded := v.load(Mem{Base: w.first})
	words := v.xor(folded, v.op(VALIGNQ, U8(7), previous, folded))
	v.move(v.op(VPSHUFB, v.byteSwap(), words), Mem{Base: w.first})
	v.move(folded, previous)
	ADDQ(U8(64), w.first)
	CMPQ(w.first, w.ptr)
	JLS(LabelRef("unfold"))
	used := GP64()
	VMOVQ(w.pos.AsX(), used)
	ANDQ(U8(63), used)
	return writerPos(w.ptr, used)
}

// A laneWriter is a tier's way to append a vector of runs.
type laneWriter interface {
	put(runs, lengths vector)
	putUniform(values, sizes vector)
	close() scalar
}

func (v isa) writer() laneWriter {
	if v == avx512 {
		return newVectorWriter()
	}
	return spillWriter{newScalarWriter(), Mem{Base: alignedLocal(64)}}
}

// spillWriter passes vectors to a scalarWriter through the stack.
type spillWriter struct {
	scalarWriter
	spill Mem
}

func (w spillWriter) each(a, b vector, put func(a scalar, b Op)) {
	avx2.move(a, w.spill)
	avx2.move(b, w.spill.Offset(32))
	for at := 0; at < 32; at += 8 {
		put(copyOf(w.spill.Offset(at)), w.spill.Offset(32+at))
	}
}

func (w spillWriter) put(runs, lengths vector) { w.each(runs, lengths, w.scalarWriter.put) }

func (w spillWriter) putUniform(values, sizes vector) {
	w.each(values, sizes, w.scalarWriter.putUniform)
}
