package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genPairSigns is sumPairSigns for four words at a time. Each lag has a vector of
// sums in memory, with the signs in the low half of a word and the minus signs in the high one.
func genPairSigns() {
	v := avx2
	v.kernel("pairSigns", "func(sums *[8][4]uint64, a, b, p, q *byte, blocks, stride, order, lags int)",
		"adds the signs at so many lags beyond an order, from blocks of 32 bytes.")
	a, b, p, q := arg("a"), arg("b"), arg("p"), arg("q")
	blocks, at := arg("blocks"), copyOf(U32(0))
	zero := v.zero()
	swap := v.load(v.table(func(i int) int { return i&8 | ^i&7 }))
	words := func(from scalar) vector {
		return v.op(VPSHUFB, swap, v.load(Mem{Base: from, Index: at, Scale: 1}))
	}
	repeat("block", blocks, func() {
		outcome, lagged := words(a), words(p)
		usable, laggedDiffer := v.xor(outcome, words(b)), v.xor(lagged, words(q))
		moveBack := func() {
			VPSRLQ(U8(1), lagged, lagged)
			VPSRLQ(U8(1), laggedDiffer, laggedDiffer)
		}
		order := arg("order")
		TESTQ(order, order)
		JZ(LabelRef("stated"))
		repeat("state", order, func() {
			moveBack()
			VPANDN(usable, laggedDiffer, usable)
		})
		Label("stated")
		sum := Mem{Base: arg("sums")}
		repeat("lag", arg("lags"), func() {
			moveBack()
			signed := v.and(usable, laggedDiffer)
			minus := v.op(VPSLLQ, U8(32), v.wordOnes(v.and(signed, v.xor(outcome, lagged)), zero))
			both := v.op(VPADDQ, minus, v.wordOnes(signed, zero))
			v.move(v.op(VPADDQ, sum, both), sum)
			ADDQ(U8(v.bytes), sum.Base)
		})
		ADDQ(argMem("stride"), at)
	})
	finish(nil)
}
