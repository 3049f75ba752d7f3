package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A bit writer appends runs of bits. A kernel that uses one takes the arguments
// dst and pos, a bit position. For the scalarWriter, whose runs have 0 to 64
// bits, the bits of dst's word at pos must be zero from pos on.

// writerPos returns the position that lies so many bits after ptr.
func writerPos(ptr, used scalar) scalar {
	pos := GP64()
	SUBQ(argMem("dst"), ptr)
	LEAQ(Mem{Base: used, Index: ptr, Scale: 8}, pos)
	return pos
}

// scalarWriter has no branch, as run lengths are random. It rotates each run to
// its place in a word, and folds them all into one by XOR. What it stores in a
// word is the fold up to that word's end, and close takes the differences.
type scalarWriter struct{ dst, fold, six scalar }

// writerEnd is the position of a scalarWriter, in the only register that can count a rotation.
var writerEnd = reg.RCX

func newScalarWriter() scalarWriter {
	w := scalarWriter{arg("dst"), GP64(), copyOf(U32(6))}
	MOVQ(argMem("pos"), writerEnd)
	MOVBEQQ(w.wordAt(writerEnd), w.fold)
	return w
}

func (w scalarWriter) wordAt(pos Op) Mem {
	index := GP64()
	SHRXQ(w.six, pos, index)
	return Mem{Base: w.dst, Index: index, Scale: 8}
}

// put appends a run, at the top of a word with zeros below it, and clobbers it.
func (w scalarWriter) put(run scalar, length Op) {
	within := GP64()
	SHRXQ(writerEnd, run, within)
	XORQ(w.fold, within)
	MOVQ(within, w.wordAt(writerEnd))
	RORQ(reg.CL, run)
	XORQ(run, w.fold)
	ADDQ(length, writerEnd)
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
	v := avx2
	at := GP64()
	last := GP64()
	LEAQ(w.wordAt(argMem("pos")), at)
	LEAQ(w.wordAt(writerEnd), last)
	MOVQ(w.fold, Mem{Base: last})
	previous, earlier := v.zero(), v.vec()
	Label("unfold")
	folded := v.load(Mem{Base: at})
	VPERM2I128(U8(0x21), folded, previous, earlier)
	words := v.xor(folded, v.op(VPALIGNR, U8(8), earlier, folded))
	v.move(v.op(VPSHUFB, v.byteSwap(), words), Mem{Base: at})
	v.move(folded, previous)
	ADDQ(U8(32), at)
	CMPQ(at, last)
	JLS(LabelRef("unfold"))
	return copyOf(writerEnd)
}
