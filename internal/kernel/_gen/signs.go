package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genSigns compares the signs of a - b with the signs some bits before them.
// Every word of a step has two lags of its own, so one shift by a vector serves
// eight lags, and each lane of a sum belongs to one lag.
func genSigns(v isa) {
	v.kernel("signs", "func(sums *[6][8]uint64, a, b *byte, steps, stride int, lags *[2][8]uint64)",
		"sets sums as signSums describes, from 64 bytes of a and of b a step.")
	sums := arg("sums")
	lags := arg("lags")
	stride := arg("stride")
	zero, swap := v.zero(), v.byteSwap()
	for at := 0; at < 64; at += v.bytes {
		var totals [6]vector
		for i := range totals {
			totals[i] = v.copyOf(zero)
		}
		count := func(total int, x vector) { VPADDQ(v.wordOnes(x, zero), totals[total], totals[total]) }
		a := arg("a")
		b := arg("b")
		steps := arg("steps")
		repeat(label("step", at), steps, func() {
			x, y := v.load(Mem{Base: a, Disp: at}), v.load(Mem{Base: b, Disp: at})
			count(0, v.and(x, y))
			differ, sign := v.op(VPSHUFB, swap, v.xor(x, y)), v.op(VPSHUFB, swap, x)
			count(1, differ)
			for i := range 2 {
				lag := Mem{Base: lags, Disp: 64*i + at}
				known := v.and(differ, v.op(VPSRLVQ, lag, differ))
				count(2+2*i, known)
				opposed := v.op(VPSRLVQ, lag, sign)
				if v == avx512 {
					VPTERNLOGQ(U8(0x48), sign, known, opposed) // (opposed ^ sign) & known
				} else {
					opposed = v.and(known, v.xor(opposed, sign))
				}
				count(3+2*i, opposed)
			}
			ADDQ(stride, a)
			ADDQ(stride, b)
		})
		for i, total := range totals {
			v.move(total, Mem{Base: sums, Disp: 64*i + at})
		}
	}
	finish(nil)
}
