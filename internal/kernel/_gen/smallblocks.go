package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// Blocks of up to seven flips fit a byte. These kernels spread the blocks over
// the bytes of a vector, look each up in a table of labels, and squeeze out the
// dropped ones, whose label has its top bit set. Eight blocks are p whole
// bytes, so the spreading pattern never changes.

const smallBlocksSignature = "func(dst, src *byte, steps, p int, plan *byte) int"

// The offsets of the fields of kernel.smallPlan.
const (
	planLabels = 0
	planBytes  = 128
	planShifts = 192
)

func genSmallBlocksAVX512() {
	v := avx512
	v.kernel("smallBlocks", smallBlocksSignature, "labels 64 blocks a step, reading 64 bytes, and returns the number kept.")
	dst, src, steps, p, plan := arg("dst"), arg("src"), arg("steps"), arg("p"), arg("plan")
	from := func(offset int) vector { return v.load(Mem{Base: plan, Disp: offset}) }
	labelsLow, labelsHigh, bytes, shifts := from(planLabels), from(planLabels+64), from(planBytes), from(planShifts)
	loop := func(label string, lookUp func(blocks vector)) {
		repeat(label, steps, func() {
			Comment("The table repeats, so the bits above a block do not matter.")
			blocks := v.op(VPMULTISHIFTQB, v.op(VPERMB, Mem{Base: src}, bytes), shifts)
			lookUp(blocks)
			keepLabels(dst, blocks)
			LEAQ(Mem{Base: src, Index: p, Scale: 8}, src)
		})
		SUBQ(argMem("dst"), dst)
		finish(dst)
	}
	CMPQ(p, U8(7))
	JEQ(LabelRef("seven"))
	loop("short", func(blocks vector) { VPERMB(labelsLow, blocks, blocks) })
	loop("seven", func(blocks vector) { VPERMI2B(labelsHigh, labelsLow, blocks) })
}

// genSmallBlocksAVX2 shifts by multiplying and squeezes with PEXT. It looks up a
// row of 16 labels at a time: each row is stored XORed with the one before, and
// VPSHUFB gives zero for the rows past a block's own, so the XOR of all is its label.
func genSmallBlocksAVX2() {
	v := avx2
	v.kernel("smallBlocks", smallBlocksSignature, "labels 32 blocks a step, reading 3p+16 bytes, and returns the number kept.")
	dst, src, p, plan := arg("dst"), arg("src"), arg("p"), arg("plan")
	from := func(offset int) vector { return v.splat16(Mem{Base: plan, Disp: offset}) }
	bytes, shifts := from(planBytes), from(planShifts)
	loopKeeping := v.labelKeeper(dst)
	loop := func(label string, size int) {
		spread := func(octet int) vector {
			x := v.vec()
			v.insert16(0, Mem{Base: src, Disp: octet * size}, x)
			v.insert16(1, Mem{Base: src, Disp: (octet + 2) * size}, x)
			return v.op(VPSRLW, U8(16-size), v.op(VPMULLW, shifts, v.op(VPSHUFB, bytes, x)))
		}
		loopKeeping(label, func() vector {
			blocks := v.op(VPACKUSWB, spread(1), spread(0))
			labels := v.zero()
			for row := 0; row < 1<<size; row += 16 {
				if row > 0 {
					blocks = v.op(VPSUBB, v.words(0x1010101010101010), blocks)
				}
				labels = v.xor(labels, v.op(VPSHUFB, blocks, from(planLabels+row)))
			}
			ADDQ(U8(4*size), src)
			return labels
		})
		SUBQ(argMem("dst"), dst)
		finish(dst)
	}
	CMPQ(p, U8(5))
	JEQ(LabelRef("five"))
	JGT(LabelRef("seven"))
	loop("three", 3)
	loop("five", 5)
	loop("seven", 7)
}

// labelKeeper returns a loop over the argument steps, which appends the bytes of
// each step's labels whose top bit is clear.
func (v isa) labelKeeper(dst scalar) func(label string, labels func() vector) {
	if v == avx512 {
		return func(label string, labels func() vector) {
			repeat(label, arg("steps"), func() { keepLabels(dst, labels()) })
		}
	}
	slots := alignedLocal(64 * batchSlots)
	return func(label string, labels func() vector) {
		inPasses(label, slots, 64, func(slot Mem) {
			x := labels()
			v.move(x, slot)
			v.move(v.op(VPCMPGTB, v.words(1<<64-1), x), slot.Offset(32))
		}, func(slot Mem) {
			for at := 0; at < 32; at += 8 {
				squeeze(dst, copyOf(slot.Offset(at)), copyOf(slot.Offset(32+at)))
			}
		})
	}
}

func keepLabels(dst scalar, labels vector) {
	v := avx512
	kept, count := K(), GP64()
	VPCMPB(U8(5), v.words(0), labels, kept) // not less
	VPCOMPRESSB(labels, kept, labels)
	v.move(labels, Mem{Base: dst})
	KMOVQ(kept, count)
	POPCNTQ(count, count)
	ADDQ(count, dst)
}

// squeeze stores the bytes of word that are 0xff in keep, and advances dst.
func squeeze(dst, word, keep scalar) {
	PEXTQ(keep, word, word)
	MOVQ(word, Mem{Base: dst})
	POPCNTQ(keep, keep)
	SHRQ(U8(3), keep)
	ADDQ(keep, dst)
}
