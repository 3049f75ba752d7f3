package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// These kernels split samples of a byte each. One gathers a bit of every sample
// into a plane. The other deals the samples to two strings by that bit, which
// moves all eight planes for the price of one or two.

func genPlane(v isa) {
	v.kernel("plane", "func(dst, samples *byte, steps int, above uint64)",
		"takes a bit from 64 samples a step, the one that has so many bits above it.")
	dst := arg("dst")
	samples := arg("samples")
	above := v.splat(argMem("above"))
	repeat("step", arg("steps"), func() {
		for at := 0; at < 64; at += v.bytes {
			x := v.op(VPSLLVQ, above, v.op(VPSHUFB, v.byteSwap(), v.load(Mem{Base: samples, Disp: at})))
			if v == avx512 {
				tops := K()
				VPMOVB2M(x, tops)
				KMOVQ(tops, Mem{Base: dst})
			} else {
				tops := GP32()
				VPMOVMSKB(x, tops)
				MOVL(tops, Mem{Base: dst, Disp: at / 8})
			}
		}
		ADDQ(U8(64), samples)
		ADDQ(U8(8), dst)
	})
	finish(nil)
}

func genPartitionAVX512() {
	v := avx512
	v.kernel("partition", "func(zeros, ones, samples *byte, steps int, bits uint64)",
		"deals 64 samples a step; bits marks the same bit in every byte.")
	zeros := arg("zeros")
	ones := arg("ones")
	samples := arg("samples")
	bits := v.splat(argMem("bits"))
	repeat("step", arg("steps"), func() {
		x := v.load(Mem{Base: samples})
		isZero := K()
		isOne := K()
		VPTESTNMB(bits, x, isZero)
		VPTESTMB(bits, x, isOne)
		keepBytes(zeros, v.copyOf(x), isZero)
		keepBytes(ones, x, isOne)
		ADDQ(U8(64), samples)
	})
	finish(nil)
}

// genPartitionAVX2 looks up a shuffle for each byte of the plane, which puts the
// zeros among eight samples in one word and the ones in the next.
func genPartitionAVX2() {
	avx2.kernel("partition", "func(zeros, ones, samples, plane *byte, steps int)", "deals 32 samples a step.")
	var patterns []byte
	for mask := range 256 {
		for side := range 2 {
			patterns = append(patterns, marked(func(i int) bool { return mask>>(7-i)&1 == side })...)
		}
	}
	zeros := arg("zeros")
	ones := arg("ones")
	samples := arg("samples")
	plane := arg("plane")
	table := GP64()
	LEAQ(constant(patterns), table)
	repeat("step", arg("steps"), func() {
		for i := range 4 {
			marks := GP64()
			count := GP64()
			x := XMM()
			MOVBLZX(Mem{Base: plane, Disp: i}, marks.As32())
			POPCNTQ(marks, count)
			ADDQ(marks, marks)
			VMOVQ(Mem{Base: samples, Disp: 8 * i}, x)
			VPSHUFB(Mem{Base: table, Index: marks, Scale: 8}, x, x)
			VMOVQ(x, Mem{Base: zeros, Disp: 8 * i})
			VMOVHPS(x, Mem{Base: ones})
			SUBQ(count, zeros)
			ADDQ(count, ones)
		}
		ADDQ(U8(32), zeros)
		ADDQ(U8(32), samples)
		ADDQ(U8(4), plane)
	})
	finish(nil)
}

// marked returns eight bytes that start with the marked places of a word.
func marked(isMarked func(i int) bool) []byte {
	places := make([]byte, 0, 8)
	for i := range 8 {
		if isMarked(i) {
			places = append(places, byte(i))
		}
	}
	return places[:8]
}
