package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const labelsSignature = "func(dst, src *byte, steps, p int, plan *byte) int"

// The offsets of the 16-byte fields of kernel.pairPlan.
const (
	pairFirstBytes = 16 * iota
	pairThirdByte
	pairShifts
	pairMask
	pairP
	pairReciprocal
)

// genPairBlocks finds the rank sums of blocks of 11 or 13 flips, each in a
// 16-bit field. Products shift a block's three bytes into place, nibble tables
// add up the positions, and another product reduces the sum mod p.
func genPairBlocks(v isa) {
	v.kernel("pairBlocks", labelsSignature, "labels a block for each byte of a vector a step, and returns the number kept.")
	dst := arg("dst")
	src := arg("src")
	p := arg("p")
	plan := arg("plan")
	from := func(offset int) vector { return v.splat16(Mem{Base: plan, Disp: offset}) }
	firstBytes := from(pairFirstBytes)
	thirdByte := from(pairThirdByte)
	shifts := from(pairShifts)
	mask := from(pairMask)
	label := func(octets vector) vector {
		blocks := v.and(mask, v.or(
			v.op(VPMULLW, shifts, v.op(VPSHUFB, firstBytes, octets)),
			v.op(VPMULHUW, shifts, v.op(VPSHUFB, thirdByte, octets))))
		ones := v.byteOnes(blocks)
		sum := v.op(VPADDW,
			v.op(VPMADDUBSW, v.words(0x0101010101010101), v.bytePositions(blocks)),
			v.op(VPMADDUBSW, v.words(0x0008000800080008), ones))
		return v.labelFields(plan, v.op(VPMADDUBSW, v.words(0x0101010101010101), ones), sum)
	}
	v.labelKeeper(dst)("step", func() vector {
		even, odd := v.alternate16(src, p)
		return v.op(VPACKSSWB, label(odd), label(even))
	})
	SUBQ(argMem("dst"), dst)
	finish(dst)
}

// labelFields reduces 16-bit sums mod p, and makes those of dropped blocks negative.
func (v isa) labelFields(plan scalar, heads, sum vector) vector {
	p, reciprocal := v.splat16(Mem{Base: plan, Disp: pairP}), v.splat16(Mem{Base: plan, Disp: pairReciprocal})
	digits := v.op(VPSUBW, v.op(VPMULLW, p, v.op(VPMULHUW, reciprocal, sum)), sum)
	Comment("heads*(p-heads)-1 is negative when all flips agree.")
	mixed := v.op(VPADDW, v.words(1<<64-1), v.op(VPMULLW, heads, v.op(VPSUBW, heads, p)))
	return v.or(digits, v.op(VPSRAW, U8(15), mixed))
}
