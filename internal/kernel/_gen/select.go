package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The select kernels append the bits of data that a mask marks: one PEXT a word,
// with a popcount for the length of the run. They work in passes over a batch on
// the stack, so that no load waits on a store of another width that is in flight.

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
	data, mask := w.at(slotRuns), w.at(slotEnds)
	w.passes("step", func() { load(data, mask) }, func() {
		for at := 0; at < v.bytes; at += 8 {
			run := copyOf(data.Offset(at))
			PEXTQ(mask.Offset(at), run, run)
			MOVQ(run, data.Offset(at))
		}
		w.place(v.op(VPOPCNTQ, mask))
	})
	finish(w.close())
}

func genSelectAVX2() {
	const batchSteps = 32
	load, w, stack := openSelect(avx2), newScalarWriter(), alignedLocal(64*batchSteps)
	inBatches("batch", batchSteps, func(batch scalar) {
		pass := func(label string, body func(data, mask Mem)) {
			at := copyOf(stack)
			repeat(label, copyOf(batch), func() {
				body(Mem{Base: at}, Mem{Base: at, Disp: 32})
				ADDQ(U8(64), at)
			})
		}
		pass("load", load)
		pass("write", func(data, mask Mem) {
			for at := 0; at < 32; at += 8 {
				w.putMarked(copyOf(data.Offset(at)), copyOf(mask.Offset(at)))
			}
		})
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
