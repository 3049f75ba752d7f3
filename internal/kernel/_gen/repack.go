package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// repackPlan lists the words of kernel.repackPlan.
var repackPlan = []string{"group", "chunks", "lead", "size", "narrow", "byP", "byP2", "byP4", "byP8", "byP16", "leadShuffle"}

// genRepack turns groups of one-byte digits into fair bits, a group to a lane.
// Multiply-adds fold a chunk of 16 digits into a number, by pairs, fours and
// eights, and Horner's rule joins the chunks of a group. A short first chunk is
// given leading zeros.
func genRepack(v isa) {
	v.kernel("repack", "func(dst *byte, pos int, digits *byte, steps int, plan *byte) int",
		"repacks a group for each lane a step and returns the new pos.")
	plan, digits := arg("plan"), arg("digits")
	param := func(name string) Mem { return field(plan, repackPlan, name) }
	byP := v.splat(param("byP"))
	byP2 := v.splat(param("byP2"))
	byP4 := v.splat(param("byP4"))
	byP8 := v.splat(param("byP8"))
	byP16, leadShuffle := v.splat(param("byP16")), v.splat16(param("leadShuffle"))
	group := copyOf(param("group"))

	load := func(from scalar) (even, odd vector) { return v.alternate16(copyOf(from), group) }
	fours := func(x vector) vector { return v.op(VPMADDWD, byP2, v.op(VPMADDUBSW, byP, x)) }
	joinHalves := func(x, by vector) vector { return v.op(VPADDQ, v.op(VPMULUDQ, by, x), v.op(VPSRLQ, U8(32), x)) }
	foldNarrow := func(even, odd vector) vector {
		return joinHalves(v.op(VPMADDWD, byP4, v.op(VPACKUSDW, fours(odd), fours(even))), byP8)
	}
	foldWide := func(even, odd vector) vector {
		even, odd = joinHalves(fours(even), byP4), joinHalves(fours(odd), byP4)
		return v.op(VPADDQ, v.times(v.op(VPUNPCKLQDQ, odd, even), byP8), v.op(VPUNPCKHQDQ, odd, even))
	}
	lead := func(fold func(even, odd vector) vector) vector {
		even, odd := load(digits)
		return fold(v.op(VPSHUFB, leadShuffle, even), v.op(VPSHUFB, leadShuffle, odd))
	}

	w := v.writer()
	loop := func(name string, values func() vector) {
		w.loopOver(name, func() vector {
			next := values()
			LEAQ(Mem{Base: digits, Index: group, Scale: uint8(v.lanes())}, digits)
			return next
		}, param("size"))
	}
	CMPQ(param("narrow"), U8(0))
	JNE(LabelRef("narrow"))
	Comment("From base 17 on, a group is just its lead.")
	loop("wide", func() vector { return lead(foldWide) })
	JMP(LabelRef("done"))
	copies := 0 // a writer may emit a step more than once
	loop("narrow", func() vector {
		copies++
		values := lead(foldNarrow)
		at := copyOf(digits)
		chunks := copyOf(param("chunks"))
		ADDQ(param("lead"), at)
		TESTQ(chunks, chunks)
		JZ(LabelRef(label("folded", copies)))
		repeat(label("chunk", copies), chunks, func() {
			VPADDQ(foldNarrow(load(at)), v.times(values, byP16), values)
			ADDQ(U8(16), at)
		})
		Label(label("folded", copies))
		return values
	})
	Label("done")
	finish(w.close())
}
