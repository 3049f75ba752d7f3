package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genSelect appends the bits of data that a mask marks: one PEXT a word, with a
// popcount for the length of the run. Vectors do all but the PEXT. It works in
// passes over a batch on the stack, so that no vector load waits on a scalar
// store that is still in flight.
func genSelect(v isa) {
	const batchBytes = 2048
	v.kernel("select", "func(dst *byte, pos int, data, mask *byte, steps int, invert uint64) int",
		"selects by mask^invert, a word for each lane a step, and returns the new pos.")
	data, mask := arg("data"), arg("mask")
	invert, swap := v.splat(argMem("invert")), v.load(v.byteSwap())
	stack := alignedLocal(batchBytes)
	var write func(d, m Mem)
	var closeWriter func() scalar
	if v == avx512 {
		w := newVectorWriter()
		closeWriter, write = w.close, func(d, m Mem) {
			lengths := v.op(VPOPCNTQ, m)
			w.put(v.op(VPRORVQ, lengths, v.load(d)), lengths)
		}
	} else {
		w := newScalarWriter()
		closeWriter, write = w.close, func(d, m Mem) {
			for at := 0; at < v.bytes; at += 8 {
				w.putMarked(copyOf(d.Offset(at)), copyOf(m.Offset(at)))
			}
		}
	}
	inBatches(batchBytes/2/v.bytes, func(batch scalar) {
		pass := func(label string, body func(d, m Mem)) {
			at := copyOf(stack)
			repeat(label, copyOf(batch), func() {
				body(Mem{Base: at}, Mem{Base: at, Disp: v.bytes})
				ADDQ(U32(2*v.bytes), at)
			})
		}
		pass("load", func(d, m Mem) {
			v.move(v.op(VPSHUFB, swap, v.load(Mem{Base: data})), d)
			v.move(v.op(VPSHUFB, swap, v.xor(Mem{Base: mask}, invert)), m)
			ADDQ(U8(v.bytes), data)
			ADDQ(U8(v.bytes), mask)
		})
		if v == avx512 {
			pass("pext", func(d, m Mem) {
				for at := 0; at < v.bytes; at += 8 {
					run := copyOf(d.Offset(at))
					PEXTQ(m.Offset(at), run, run)
					MOVQ(run, d.Offset(at))
				}
			})
		}
		pass("write", write)
	})
	finish(closeWriter())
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
