package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The offsets of the fields of kernel.pairFactors, a vector for each folding step.
const (
	factorsForTwos = 64 * iota
	factorsForFours
	factorsForEights
	factorsForSixteens
	factorsForGroups
	factorsEnd
)

// genRepackPairs is genRepack for groups of 17 to 32 digits, as bases 5, 7, 11
// and 13 have. One load takes two groups, which meet in its middle, and nothing
// moves them into place: every field has a factor of its own, which is zero for
// the digits of other groups.
func genRepackPairs() {
	v := avx512
	v.kernel("repackPairs", "func(dst *byte, pos int, digits *byte, steps, group int, factors *byte, size uint64, ahead *byte) int",
		"repacks eight groups a step and returns the new pos. It reads 32 bytes before the end of the first group.")
	factors := arg("factors")
	digits := arg("digits")
	group := arg("group")
	ahead := arg("ahead")
	by := map[int]vector{}
	for at := 0; at < factorsEnd; at += v.bytes {
		by[at] = v.load(Mem{Base: factors, Disp: at})
	}
	fours := func() vector {
		twos := v.op(VPMADDUBSW, Mem{Base: digits, Index: group, Scale: 1, Disp: -32}, by[factorsForTwos])
		LEAQ(Mem{Base: digits, Index: group, Scale: 2}, digits)
		return v.op(VPMADDWD, by[factorsForFours], twos)
	}
	// sixteens leaves the halves of four groups as: 0 high, 2 high, 0 low, 2 low, and the same for 1 and 3.
	sixteens := func() vector {
		first, second := fours(), fours()
		eights := v.op(VPMADDWD, by[factorsForEights], v.op(VPACKUSDW, second, first))
		return v.op(VPADDQ, v.op(VPMULUDQ, by[factorsForSixteens], eights), v.op(VPSRLQ, U8(32), eights))
	}
	w := newVectorWriter()
	w.loopOver("step", func() vector {
		Comment("The labeller asks for its input faster than memory gives it, so this asks for the rest.")
		prefetch(ahead, 128)
		ADDQ(U32(128), ahead)
		first, second := sixteens(), sixteens()
		half := func(low int) vector {
			out := v.op(VMOVDQA64, v.table(func(i int) int { g := i / 8; return g/4*8 + g%2*4 + g/2%2 + 2*low }))
			VPERMI2Q(second, first, out)
			return out
		}
		return v.op(VPADDQ, v.times(half(0), by[factorsForGroups]), half(1))
	}, argMem("size"))
	finish(w.close())
}
