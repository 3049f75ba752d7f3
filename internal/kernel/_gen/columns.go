package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genColumns transposes rows of up to eight bits. PDEP gives each row a byte,
// and VPMOVMSKB then takes one column after another off their tops.
func genColumns() {
	v := avx2
	v.kernel("columns", "func(starts **byte, columns int, src *byte, steps, stride, skip int, spread uint64)",
		"transposes 64 rows a step, leaving out their first skip bits; spread has the top stride bits of every byte.")
	src, stride, spread, at := arg("src"), arg("stride"), arg("spread"), copyOf(U32(0))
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
