package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The select kernels append the bits of data that a mask marks: one PEXT a word,
// with a popcount for the length of the run.

// openSelect returns the step that stores a vector of data and one of its mask, as numbers.
func openSelect(v isa) (load func(data, mask Mem)) {
	v.kernel("select", "func(dst *byte, pos int, data, mask *byte, steps int, invert uint64) int",
		"selects by mask^invert, a word for each lane a step, and returns the new pos.")
	data, mask := arg("data"), arg("mask")
	invert, swap := v.splat(argMem("invert")), v.load(v.byteSwap())
	return func(d, m Mem) {
		v.move(v.op(VPSHUFB, swap, v.load(Mem{Base: data})), d)
		v.move(v.op(VPSHUFB, swap, v.xor(Mem{Base: mask}, invert)), m)
		ADDQ(U8(v.bytes), data)
		ADDQ(U8(v.bytes), mask)
	}
}

func genSelectAVX512() {
	v := avx512
	load, w := openSelect(v), newVectorWriter()
	w.passes("step", func() { load(w.at(slotRuns), w.at(slotLengths)) }, w.selectInSlot)
	finish(w.close())
}

// selectInSlot is the pass that turns a slot's data and mask into runs and lengths.
func (w vectorWriter) selectInSlot() {
	data, mask := w.at(slotRuns), w.at(slotLengths)
	for at := 0; at < avx512.bytes; at += 8 {
		run := copyOf(data.Offset(at))
		PEXTQ(mask.Offset(at), run, run)
		MOVQ(run, data.Offset(at))
	}
	w.setLengths(avx512.op(VPOPCNTQ, mask))
}

func genSelectAVX2() {
	load, w := openSelect(avx2), newScalarWriter()
	inPasses("step", alignedLocal(64*batchSlots), 64, func(slot Mem) { load(slot, slot.Offset(32)) }, func(slot Mem) {
		for at := 0; at < 32; at += 8 {
			w.putMarked(copyOf(slot.Offset(at)), copyOf(slot.Offset(32+at)))
		}
	})
	finish(w.close())
}

func genSelectWord() {
	loadConstants()
	TEXT("pext", NOSPLIT, "func(data, mask uint64) uint64")
	Doc("pext is the instruction of that name.")
	run := arg("data")
	PEXTQ(argMem("mask"), run, run)
	Store(run, ReturnIndex(0))
	RET()
}
