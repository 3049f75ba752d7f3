package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The offsets of the fields of kernel.quadPlan that follow its pairPlan. The
// first two are for an octet's first four blocks, and then for its last four.
const (
	quadBytes  = pairReciprocal + 16
	quadShifts = quadBytes + 32
	quadMask   = quadShifts + 32
)

// genQuadBlocks is genPairBlocks for blocks of 17 to 23 flips, each in a 32-bit
// field. Each 16 bytes of a vector take four blocks, chosen so that packing four
// such vectors puts the labels in order.
func genQuadBlocks(v isa) {
	v.kernel("quadBlocks", labelsSignature, "labels a block for each byte of a vector a step, and returns the number kept.")
	dst := arg("dst")
	src := arg("src")
	p := arg("p")
	plan := arg("plan")
	from := func(offset int) vector { return v.splat16(Mem{Base: plan, Disp: offset}) }
	half := copyOf(p)
	SHRQ(U8(1), half)
	weigh := func(quarter int) (heads, sum vector) {
		at, x := copyOf(src), v.vec()
		if quarter >= 2 {
			ADDQ(p, at)
		}
		if quarter%2 == 1 {
			ADDQ(half, at)
		}
		for i := range v.bytes / 16 {
			if i > 0 {
				LEAQ(Mem{Base: at, Index: p, Scale: 2}, at)
			}
			v.insert16(i, Mem{Base: at}, x)
		}
		blocks := v.and(from(quadMask), v.op(VPSLLVD, from(quadShifts+quarter%2*16), v.op(VPSHUFB, from(quadBytes+quarter%2*16), x)))
		ones, byOne := v.byteOnes(blocks), v.words(0x0101010101010101)
		sum = v.op(VPADDW, v.op(VPMADDUBSW, byOne, v.bytePositions(blocks)), v.op(VPMADDUBSW, v.words(0x0008101800081018), ones))
		total := func(x vector) vector { return v.op(VPMADDWD, v.words(0x0001000100010001), x) }
		return total(v.op(VPMADDUBSW, byOne, ones)), total(sum)
	}
	label := func(quarter int) vector {
		heads, sum := weigh(quarter)
		nextHeads, nextSum := weigh(quarter + 1)
		return v.labelFields(plan, v.op(VPACKUSDW, nextHeads, heads), v.op(VPACKUSDW, nextSum, sum))
	}
	v.labelKeeper(dst)("step", func() vector {
		first, second := label(0), label(2)
		LEAQ(Mem{Base: src, Index: p, Scale: uint8(v.lanes())}, src)
		return v.op(VPACKSSWB, second, first)
	})
	SUBQ(argMem("dst"), dst)
	finish(dst)
}
