package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genColumnsAVX2 transposes rows of up to eight bits. PDEP gives each row a byte,
// and VPMOVMSKB then takes one column after another off their tops.
func genColumnsAVX2() {
	v := avx2
	v.kernel("columns", "func(starts **byte, columns int, src *byte, steps, stride, skip int, spread uint64)",
		"transposes 64 rows a step, leaving out their first skip bits; spread has the top stride bits of every byte.")
	src := arg("src")
	stride := arg("stride")
	spread := arg("spread")
	at := copyOf(U32(0))
	skip, down := v.splat(argMem("skip")), GP64()
	IMUL3Q(I8(-8), stride, down)
	repeat("step", arg("steps"), func() {
		var halves [2]vector
		for i := range halves {
			pairs := [2]vector{XMM(), XMM()}
			for j := range 4 {
				rows := GP64()
				MOVBEQQ(Mem{Base: src}, rows)
				SHRXQ(down, rows, rows)
				PDEPQ(spread, rows, rows)
				ADDQ(stride, src)
				if pair := pairs[j/2]; j%2 == 0 {
					VMOVQ(rows, pair)
				} else {
					VPINSRQ(U8(1), rows, pair, pair)
				}
			}
			halves[i] = v.vec()
			VINSERTI128(U8(1), pairs[1], pairs[0].AsY(), halves[i])
			VPSLLVQ(skip, halves[i], halves[i])
		}
		starts := arg("starts")
		repeat("column", arg("columns"), func() {
			column := copyOf(Mem{Base: starts})
			for i, half := range halves {
				tops := GP32()
				VPMOVMSKB(half, tops)
				MOVL(tops, Mem{Base: column, Index: at, Scale: 1, Disp: 4 * i})
				VPADDB(half, half, half)
			}
			ADDQ(U8(8), starts)
		})
		ADDQ(U8(8), at)
	})
	finish(nil)
}

// genColumnsAVX512 gives each row a byte as genSmallBlocksAVX512 does a block, but
// with the first of eight rows in the highest byte of its word.
func genColumnsAVX512() {
	v := avx512
	v.kernel("columns", "func(starts **byte, columns int, src *byte, steps, stride, skip int)",
		"transposes 64 rows a step, reading 64 bytes, and leaves out their first skip bits.")
	src := arg("src")
	stride := arg("stride")
	at := copyOf(U32(0))
	// No product exceeds a byte, so a 16-bit one serves two bytes.
	timesStride := func(factor func(i int) int) vector {
		return v.op(VPMULLW, v.table(factor), v.op(VPBROADCASTW, stride.As32()))
	}
	bytes := v.op(VPADDB, v.table(func(i int) int { return 7 - i%8 }), timesStride(func(i int) int { return i / 8 }))
	firstBits := v.op(VPADDB, v.op(VPBROADCASTB, arg("skip").As32()), timesStride(func(i int) int { return 7 - i%8 }))
	shifts := v.op(VPSUBB, firstBits, v.load(v.words(56*0x0101010101010101)))
	repeat("step", arg("steps"), func() {
		prefetch(src, 64)
		rows, starts := v.op(VPMULTISHIFTQB, v.op(VPERMB, Mem{Base: src}, bytes), shifts), arg("starts")
		repeat("column", arg("columns"), func() {
			tops := K()
			VPMOVB2M(rows, tops)
			KMOVQ(tops, Mem{Base: copyOf(Mem{Base: starts}), Index: at, Scale: 1})
			VPADDB(rows, rows, rows)
			ADDQ(U8(8), starts)
		})
		LEAQ(Mem{Base: src, Index: stride, Scale: 8}, src)
		ADDQ(U8(8), at)
	})
	finish(nil)
}
