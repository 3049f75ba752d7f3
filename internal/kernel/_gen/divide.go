package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The divide kernels deal the bits of data to two strings, by a mask: two PEXTs
// a word, and a writer for each string. The last extra bits of the last step are
// dealt like the others. They land behind those that count, so only the number
// of ones has to leave them out.

const divideSignature = "func(zeros, ones, data, mask *byte, steps, extra int) int"

func genDivideAVX2() {
	avx2.kernel("divide", divideSignature, "deals seven bytes a step, reading eight, and returns the number of ones.")
	data := arg("data")
	mask := arg("mask")
	stepBits := copyOf(I32(-1 << (64 - shortRun)))
	writers := newShortWriters("zeros", "ones")
	repeat("step", arg("steps"), func() {
		word, marks := GP64(), [2]scalar{GP64(), GP64()}
		MOVBEQQ(Mem{Base: data}, word)
		MOVBEQQ(Mem{Base: mask}, marks[1])
		ANDNQ(stepBits, marks[1], marks[0])
		ANDQ(stepBits, marks[1])
		for i, w := range writers {
			run := GP64()
			PEXTQ(marks[i], word, run)
			POPCNTQ(marks[i], marks[i])
			w.put(run, marks[i])
		}
		ADDQ(U8(shortRun/8), data)
		ADDQ(U8(shortRun/8), mask)
	})
	ones, extra := writers[1].bitsSince("ones"), GP64()
	MOVBEQQ(Mem{Base: mask, Disp: -shortRun / 8}, extra)
	SHRQ(U8(64-shortRun), extra)
	BZHIQ(arg("extra"), extra, extra)
	POPCNTQ(extra, extra)
	SUBQ(extra, ones)
	Store(ones, ReturnIndex(0))
	RET()
}

func genDivideAVX512() {
	v := avx512
	v.kernel("divide", divideSignature, "deals 64 bytes a step, and returns the number of ones.")
	data, mask := arg("data"), arg("mask")
	writers := newVectorWriters("zeros", "ones")
	zeros, ones := writers[0], writers[1]
	loopWriting(writers, "step", func() {
		for at := 0; at < v.bytes; at += 8 {
			word := GP64()
			marks := GP64()
			run := GP64()
			MOVBEQQ(Mem{Base: data, Disp: at}, word)
			MOVBEQQ(Mem{Base: mask, Disp: at}, marks)
			PEXTQ(marks, word, run)
			MOVQ(run, ones.at(slotRuns+at))
			NOTQ(marks)
			PEXTQ(marks, word, run)
			MOVQ(run, zeros.at(slotRuns+at))
		}
		lengths := v.op(VPOPCNTQ, Mem{Base: mask})
		ones.setLengths(lengths)
		zeros.setLengths(v.op(VPSUBQ, lengths, v.load(v.words(64))))
		ADDQ(U8(v.bytes), data)
		ADDQ(U8(v.bytes), mask)
	})
	zeros.flush()
	count := ones.flush()
	SUBQ(argMem("ones"), ones.ptr)
	LEAQ(Mem{Base: count, Index: ones.ptr, Scale: 8}, count)

	Comment("Each word has as many of the extra bits as those after it do not take.")
	after := v.table(func(i int) int { return (7 - i/8) * 64 >> (i % 8 * 8) })
	wanted := v.op(VPSLLVQ, v.op(VPSUBUSW, after, v.splat(argMem("extra"))), v.load(v.words(1<<64-1)))
	lastMask := v.op(VPSHUFB, v.byteSwap(), v.load(Mem{Base: mask, Disp: -v.bytes}))
	SUBQ(v.total(v.op(VPOPCNTQ, v.op(VPANDNQ, lastMask, wanted))), count)
	finish(count)
}
