package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genShift copies bits that start inside a byte. Each output byte joins a byte
// with its successor, so two overlapping loads need no byte swap: word-wide
// shifts do, with a mask for what spills between bytes.
func genShift(v isa) {
	v.kernel("shift", "func(dst, src *byte, steps int, shift, keep uint64)",
		"sets dst[i] = src[i]<<shift | src[i+1]>>(8-shift), 64 bytes a step; keep has 0xff<<shift in every byte.")
	dst := arg("dst")
	src := arg("src")
	steps := arg("steps")
	left, keep := v.splat(argMem("shift")), v.splat(argMem("keep"))
	right := v.op(VPSUBQ, left, v.load(v.words(8)))
	repeat("step", steps, func() {
		for at := 0; at < 64; at += v.bytes {
			own := v.op(VPSLLVQ, left, v.load(Mem{Base: src, Disp: at}))
			next := v.op(VPSRLVQ, right, v.load(Mem{Base: src, Disp: at + 1}))
			v.move(v.xor(next, v.and(keep, v.xor(own, next))), Mem{Base: dst, Disp: at})
		}
		ADDQ(U8(64), src)
		ADDQ(U8(64), dst)
	})
	finish(nil)
}
