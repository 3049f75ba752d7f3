package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The vonNeumann kernels unzip a batch of pairs into the stack, and select the
// first flips of those that differ with one PEXT for 64 pairs.

// openVonNeumann returns the step that loads a vector of first flips and one of differences, as numbers.
func openVonNeumann(v isa, results string) (unzip func() (first, differ vector)) {
	v.kernel("vonNeumann", "func(dst *byte, pos int, src *byte, steps int, invert uint64) "+results,
		"reads two vectors of flips a step, XORs its output with invert, and returns the new pos.")
	src := arg("src")
	return func() (first, differ vector) {
		prefetch(src, 2*v.bytes)
		first, differ = v.unzip(Mem{Base: src}, asNumbers)
		ADDQ(U32(uint32(2*v.bytes)), src)
		return first, differ
	}
}

func genVonNeumannAVX512() {
	v := avx512
	unzip := openVonNeumann(v, "(end, heads int)")
	w := newVectorWriter()
	invert := v.splat(argMem("invert"))
	heads := v.zero()
	w.loop("step", func() {
		first, differ := unzip()
		VPADDQ(v.op(VPADDQ, v.op(VPOPCNTQ, first), v.op(VPOPCNTQ, v.xor(first, differ))), heads, heads)
		w.putMarked(v.xor(invert, first), differ)
	})
	Store(v.total(heads), Return("heads"))
	finish(w.close())
}

func genVonNeumannAVX2() {
	v := avx2
	unzip := openVonNeumann(v, "int")
	w := newShortWriter()
	invert := v.splat(argMem("invert"))
	type longRun struct{ run, length scalar }
	var longs []longRun
	inPasses(64, spill(func() (first, differ vector) {
		first, differ = unzip()
		return v.xor(invert, first), differ
	}), func(slot Mem) {
		for at := 0; at < 32; at += 8 {
			run, length := copyOf(slot.Offset(at)), copyOf(slot.Offset(32+at))
			PEXTQ(length, run, run)
			POPCNTQ(length, length)
			CMPQ(length, U8(shortRun))
			JHI(LabelRef(label("long", len(longs))))
			Label(label("short", len(longs)))
			w.put(run, length)
			longs = append(longs, longRun{run, length})
		}
	})
	finish(w.bitsSince("dst"))

	Comment("Independent flips hardly ever give a run that must be put in two parts.")
	for i, long := range longs {
		Label(label("long", i))
		high := copyOf(long.run)
		SHRQ(U8(32), high)
		SUBQ(U8(32), long.length)
		w.put(high, long.length)
		MOVL(long.run.As32(), long.run.As32())
		MOVQ(U32(32), long.length)
		JMP(LabelRef(label("short", i)))
	}
}
