package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The select kernels append the bits of data that a mask marks: one PEXT a word,
// with a popcount for the length of the run.

// openSelect returns the step that loads a vector of data and one of its mask, as numbers.
func openSelect(v isa) (load func() (data, mask vector)) {
	v.kernel("select", "func(dst *byte, pos int, data, mask *byte, steps int, invert uint64) int",
		"selects by mask^invert, a word for each lane a step, and returns the new pos.")
	data, mask := arg("data"), arg("mask")
	invert, swap := v.splat(argMem("invert")), v.load(v.byteSwap())
	return func() (d, m vector) {
		d, m = v.op(VPSHUFB, swap, v.load(Mem{Base: data})), v.op(VPSHUFB, swap, v.xor(Mem{Base: mask}, invert))
		ADDQ(U8(v.bytes), data)
		ADDQ(U8(v.bytes), mask)
		return d, m
	}
}

func genSelectAVX512() {
	load, w := openSelect(avx512), newVectorWriter()
	w.loop("step", func() { w.putMarked(load()) })
	finish(w.close())
}

// putMarked appends the bits of data that mask marks. PEXT takes them through the slot.
func (w vectorWriter) putMarked(data, mask vector) {
	v := avx512
	v.move(data, w.at(slotRuns))
	v.move(mask, w.at(slotLengths))
	for at := 0; at < v.bytes; at += 8 {
		run := copyOf(w.at(slotRuns + at))
		PEXTQ(w.at(slotLengths+at), run, run)
		MOVQ(run, w.at(slotRuns+at))
	}
	w.setLengths(v.op(VPOPCNTQ, mask))
}

func genSelectAVX2() {
	load, w := openSelect(avx2), newScalarWriter()
	inPasses(64, spill(load), func(slot Mem) {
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
