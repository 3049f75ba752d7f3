package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genWindows surveys windows of 128 bytes for the health tests: it counts the
// heads, and looks for a unit whose flips all agree. Only such a unit has no
// change inside it, and so borrows from its high bit when its low bit is taken off.
func genWindows(v isa) {
	v.kernel("windows", "func(dst *uint16, src *byte, steps int, low, high uint64)",
		"stores a Survey of 128 bytes a step. low and high mark the ends of each unit.")
	dst := arg("dst")
	src := arg("src")
	low := v.splat(argMem("low"))
	high := v.splat(argMem("high"))
	zero := v.zero()
	inside := v.xor(v.words(1<<64-1), high)
	repeat("step", arg("steps"), func() {
		heads, borrows := v.zero(), v.zero()
		for at := 0; at < 128; at += v.bytes {
			x := v.load(Mem{Base: src, Disp: at})
			heads = v.op(VPADDB, heads, v.byteOnes(x))
			borrows = v.or(borrows, v.op(VPSUBQ, low, v.and(inside, v.xor(x, v.op(VPSRLQ, U8(1), x)))))
		}
		Comment("The borrows are added up above the heads.")
		sum := v.op(VPADDQ, v.sumBytes(heads, zero), v.op(VPSLLQ, U8(16), v.sumBytes(v.and(high, borrows), zero)))
		if v == avx512 {
			upper := YMM()
			VEXTRACTI64X4(U8(1), sum, upper)
			VPADDQ(upper, sum.AsY(), sum.AsY())
		}
		part := XMM()
		if v == avx512 {
			VEXTRACTI32X4(U8(1), sum.AsY(), part)
		} else {
			VEXTRACTI128(U8(1), sum, part)
		}
		VPADDQ(part, sum.AsX(), sum.AsX())
		VPSRLDQ(U8(8), sum.AsX(), part)
		VPADDQ(part, sum.AsX(), part)
		VMOVD(part, Mem{Base: dst})
		ADDQ(U8(4), dst)
		ADDQ(U32(128), src)
	})
	finish(nil)
}
