package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Blocks of up to seven flips fit a byte. These kernels spread the blocks over
// the bytes of a vector, look each up in a table of labels, and squeeze out the
// dropped ones, whose label has its top bit set. Eight blocks are p whole
// bytes, so the spreading pattern never changes.

// The last extra blocks of the last step are labelled like the others, and then
// left out of the count.
const smallBlocksArguments = "func(dst, src *byte, steps, extra, p int, plan *byte) "

// The offsets of the fields of kernel.smallPlan.
const (
	planLabels = 0
	planBytes  = 128
	planShifts = 192
)

func genSmallBlocksAVX512() {
	v := avx512
	v.kernel("smallBlocks", smallBlocksArguments+"(kept, heads int)", "labels 64 blocks a step, reading 64 bytes. The heads include those of the extra blocks.")
	dst := arg("dst")
	src := arg("src")
	steps := arg("steps")
	p := arg("p")
	plan := arg("plan")
	from := func(offset int) vector { return v.load(Mem{Base: plan, Disp: offset}) }
	labelsLow := from(planLabels)
	labelsHigh := from(planLabels + 64)
	bytes := from(planBytes)
	shifts := from(planShifts)
	heads := v.zero()
	ownWords := copyOf(I32(-1))
	own := K()
	BZHIQ(p, ownWords, ownWords)
	KMOVB(ownWords.As32(), own)
	loop := func(label string, lookUp func(blocks vector)) {
		var kept reg.OpmaskVirtual
		repeat(label, steps, func() {
			prefetch(src, 64)
			flips := v.load(Mem{Base: src})
			VPADDQ(v.op(VPOPCNTQ, flips), heads, own, heads)
			Comment("The table repeats, so the bits above a block do not matter.")
			blocks := v.op(VPMULTISHIFTQB, v.op(VPERMB, flips, bytes), shifts)
			lookUp(blocks)
			kept = keepLabels(dst, blocks)
			LEAQ(Mem{Base: src, Index: p, Scale: 8}, src)
		})
		last := GP64()
		KMOVQ(kept, last)
		Store(v.total(heads), Return("heads"))
		finishLabels(dst, last)
	}
	CMPQ(p, U8(7))
	JEQ(LabelRef("seven"))
	loop("short", func(blocks vector) { VPERMB(labelsLow, blocks, blocks) })
	loop("seven", func(blocks vector) { VPERMI2B(labelsHigh, labelsLow, blocks) })
}

// genSmallBlocksAVX2 shifts by multiplying, the even blocks into the low bytes of
// 16-bit fields and the odd ones into the high bytes. It looks up a row of 16
// labels at a time: each row is stored XORed with the one before, and VPSHUFB
// gives zero for the rows past a block's own, so the XOR of all is its label.
func genSmallBlocksAVX2() {
	v := avx2
	v.kernel("smallBlocks", smallBlocksArguments+"(kept int)", "labels 32 blocks a step, reading 2p+16 bytes.")
	dst := arg("dst")
	src := arg("src")
	p := arg("p")
	plan := arg("plan")
	from := func(offset int) vector { return v.splat16(Mem{Base: plan, Disp: offset}) }
	evenBytes := from(planBytes)
	oddBytes := from(planBytes + 16)
	evenShifts := from(planShifts)
	oddShifts := from(planShifts + 16)
	firstRows, nextRow := []vector{from(planLabels), from(planLabels + 16)}, v.load(v.words(0x1010101010101010))
	evenMask, oddMask := from(planShifts+32), from(planShifts+48)
	loopKeeping := v.labelKeeper(dst)
	loop := func(label string, size int) {
		labels := v.vec()
		loopKeeping(label, func() vector {
			prefetch(src, 4*size)
			x := v.vec()
			v.insert16(0, Mem{Base: src}, x)
			v.insert16(1, Mem{Base: src, Disp: 2 * size}, x)
			blocks := v.or(
				v.and(evenMask, v.op(VPMULHUW, evenShifts, v.op(VPSHUFB, evenBytes, x))),
				v.and(oddMask, v.op(VPMULLW, oddShifts, v.op(VPSHUFB, oddBytes, x))))
			VPSHUFB(blocks, firstRows[0], labels)
			for row := 16; row < 1<<size; row += 16 {
				table := firstRows[1]
				if row > 16 {
					table = from(planLabels + row)
				}
				blocks = v.op(VPSUBB, nextRow, blocks)
				VPXOR(v.op(VPSHUFB, blocks, table), labels, labels)
			}
			ADDQ(U8(4*size), src)
			return labels
		})
		last := GP64()
		VPMOVMSKB(labels, last.As32())
		NOTQ(last)
		SHLQ(U8(32), last)
		finishLabels(dst, last)
	}
	CMPQ(p, U8(5))
	JEQ(LabelRef("five"))
	JGT(LabelRef("seven"))
	loop("three", 3)
	loop("five", 5)
	loop("seven", 7)
}

// finishLabels returns the number of labels, less the extra ones. kept has a bit
// for each block of the last step, the last block's at the top.
func finishLabels(dst, kept scalar) {
	wanted := GP64()
	SHLXQ(arg("extra"), kept, wanted)
	POPCNTQ(wanted, wanted)
	POPCNTQ(kept, kept)
	ADDQ(wanted, dst)
	SUBQ(kept, dst)
	SUBQ(argMem("dst"), dst)
	finish(dst)
}

// labelKeeper returns a loop over the argument steps, which appends the bytes of
// each step's labels whose top bit is clear. AVX2 does that with PEXT.
func (v isa) labelKeeper(dst scalar) func(label string, labels func() vector) {
	if v == avx512 {
		steps := arg("steps")
		return func(label string, labels func() vector) {
			repeat(label, steps, func() { keepLabels(dst, labels()) })
		}
	}
	// A slot holds the labels, their mask, and how many each word keeps.
	const slotMasks, slotCounts, slotBytes = 32, 64, 96
	slots := newSlots(slotBytes)
	return func(label string, labels func() vector) {
		passes{slots: slots, slotBytes: slotBytes, fill: func(slot Mem) {
			x := labels()
			keep := v.op(VPCMPGTB, v.words(1<<64-1), x)
			v.move(x, slot)
			v.move(keep, slot.Offset(slotMasks))
			v.move(v.sumBytes(v.op(VPABSB, keep), v.words(0)), slot.Offset(slotCounts))
		}, drain: func(slot Mem) {
			for at := 0; at < 32; at += 8 {
				word := copyOf(slot.Offset(at))
				PEXTQ(slot.Offset(slotMasks+at), word, word)
				MOVQ(word, Mem{Base: dst})
				ADDQ(slot.Offset(slotCounts+at), dst)
			}
		}}.emit(label)
	}
}

func keepLabels(dst scalar, labels vector) (kept reg.OpmaskVirtual) {
	kept = K()
	VPCMPB(U8(5), avx512.words(0), labels, kept) // not less
	keepBytes(dst, labels, kept)
	return kept
}

// squeeze stores the bytes of word that are 0xff in keep, and advances dst.
func squeeze(dst, word, keep scalar) {
	PEXTQ(keep, word, word)
	MOVQ(word, Mem{Base: dst})
	POPCNTQ(keep, keep)
	SHRQ(U8(3), keep)
	ADDQ(keep, dst)
}
