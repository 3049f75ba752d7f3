package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The vonNeumann kernels unzip a batch of pairs into the stack, and select the
// first flips of those that differ with one PEXT for 64 pairs.

// openVonNeumann returns the step that stores a vector of first flips and one of differences, as numbers.
func openVonNeumann(v isa) (unzip func(first, differ Mem)) {
	v.kernel("vonNeumann", "func(dst *byte, pos int, src *byte, steps int, invert uint64) int",
		"reads two vectors of flips a step, XORs its output with invert, and returns the new pos.")
	src, invert := arg("src"), v.splat(argMem("invert"))
	return func(first, differ Mem) {
		prefetch(src, 2*v.bytes)
		f, d := v.unzip(Mem{Base: src}, asNumbers)
		v.move(v.xor(invert, f), first)
		v.move(d, differ)
		ADDQ(U32(uint32(2*v.bytes)), src)
	}
}

func genVonNeumannAVX512() {
	unzip, w := openVonNeumann(avx512), newVectorWriter()
	w.passes("step", func() { unzip(w.at(slotRuns), w.at(slotLengths)) }, w.selectInSlot)
	finish(w.close())
}

func genVonNeumannAVX2() {
	unzip, w := openVonNeumann(avx2), newShortWriter()
	var runs, lengths [4]scalar
	inPasses("step", alignedLocal(64*batchSlots), 64, func(slot Mem) { unzip(slot, slot.Offset(32)) }, func(slot Mem) {
		for i := range runs {
			runs[i], lengths[i] = copyOf(slot.Offset(8*i)), copyOf(slot.Offset(32+8*i))
			PEXTQ(lengths[i], runs[i], runs[i])
			POPCNTQ(lengths[i], lengths[i])
			CMPQ(lengths[i], U8(shortRun))
			JHI(LabelRef(label("long", i)))
			Label(label("short", i))
			w.put(runs[i], lengths[i])
		}
	})
	finish(w.bitsSince("dst"))

	Comment("Independent flips hardly ever give a run that must be put in two parts.")
	for i, run := range runs {
		Label(label("long", i))
		high := copyOf(run)
		SHRQ(U8(32), high)
		SUBQ(U8(32), lengths[i])
		w.put(high, lengths[i])
		MOVL(run.As32(), run.As32())
		MOVQ(U32(32), lengths[i])
		JMP(LabelRef(label("short", i)))
	}
}
