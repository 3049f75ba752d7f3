package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genRepackPairs is genRepack for groups of 17 to 32 digits, as bases 5, 7, 11
// and 13 have. One permutation gives two groups 32 bytes each, behind leading
// zeros, so that eight groups take four loads.
func genRepackPairs() {
	v := avx512
	v.kernel("repackPairs", "func(dst *byte, pos int, digits *byte, steps int, plan *byte) int",
		"repacks eight groups a step and returns the new pos.")
	plan, digits := arg("plan"), arg("digits")
	param := func(name string) Mem { return field(plan, repackPlan, name) }
	byP, byP2, byP4, byP8 := v.splat(param("byP")), v.splat(param("byP2")), v.splat(param("byP4")), v.splat(param("byP8"))
	byP16, group := v.splat(param("byP16")), copyOf(param("group"))
	spread, isDigit := v.load(param("leadShuffle").Offset(16)), K()
	VPCMPB(U8(5), v.words(0), spread, isDigit) // not less

	fours := func() vector {
		x := v.vec()
		VPERMB_Z(Mem{Base: digits}, spread, isDigit, x)
		LEAQ(Mem{Base: digits, Index: group, Scale: 2}, digits)
		return v.op(VPMADDWD, byP2, v.op(VPMADDUBSW, byP, x))
	}
	// sixteens leaves the halves of four groups as: 0 high, 2 high, 0 low, 2 low, and the same for 1 and 3.
	sixteens := func() vector {
		first, second := fours(), fours()
		eights := v.op(VPMADDWD, byP4, v.op(VPACKUSDW, second, first))
		return v.op(VPADDQ, v.op(VPMULUDQ, byP8, eights), v.op(VPSRLQ, U8(32), eights))
	}
	w := newVectorWriter()
	w.loopOver("step", func() vector {
		first, second := sixteens(), sixteens()
		half := func(low int) vector {
			out := v.op(VMOVDQA64, v.table(func(i int) int { g := i / 8; return g/4*8 + g%2*4 + g/2%2 + 2*low }))
			VPERMI2Q(second, first, out)
			return out
		}
		return v.op(VPADDQ, v.times(half(0), byP16), half(1))
	}, param("size"))
	finish(w.close())
}
