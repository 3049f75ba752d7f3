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
const smallBlocksSignature = "func(dst, src *byte, steps, extra, p int, plan *byte) int"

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
		var kept reg.OpmaskVirtual
		repeat(label, steps, func() {
			prefetch(src, 64)
			Comment("The table repeats, so the bits above a block do not matter.")
			blocks := v.op(VPMULTISHIFTQB, v.op(VPERMB, Mem{Base: src}, bytes), shifts)
			lookUp(blocks)
			kept = keepLabels(dst, blocks)
			LEAQ(Mem{Base: src, Index: p, Scale: 8}, src)
		})
		last := GP64()
		KMOVQ(kept, last)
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
	v.kernel("smallBlocks", smallBlocksSignature, "labels 32 blocks a step, reading 2p+16 bytes, and returns the number kept.")
	dst, src, steps, p, plan := arg("dst"), arg("src"), arg("steps"), arg("p"), arg("plan")
	from := func(offset int) vector { return v.splat16(Mem{Base: plan, Disp: offset}) }
	evenBytes, oddBytes, evenShifts, oddShifts := from(planBytes), from(planBytes+16), from(planShifts), from(planShifts+16)
	loop := func(label string, size int) {
		var labels vector
		repeat(label, steps, func() {
			prefetch(src, 4*size)
			x, mask := v.vec(), (uint64(1)<<size-1)*0x0001000100010001
			v.insert16(0, Mem{Base: src}, x)
			v.insert16(1, Mem{Base: src, Disp: 2 * size}, x)
			blocks := v.or(
				v.and(v.words(mask), v.op(VPMULHUW, evenShifts, v.op(VPSHUFB, evenBytes, x))),
				v.and(v.words(mask<<8), v.op(VPMULLW, oddShifts, v.op(VPSHUFB, oddBytes, x))))
			labels = v.op(VPSHUFB, blocks, from(planLabels))
			for row := 16; row < 1<<size; row += 16 {
				blocks = v.op(VPSUBB, v.words(0x1010101010101010), blocks)
				labels = v.xor(labels, v.op(VPSHUFB, blocks, from(planLabels+row)))
			}
			ADDQ(U8(4*size), src)
			v.appendLabels(dst, labels)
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

// appendLabels stores the bytes of labels whose top bit is clear, and advances dst.
// AVX2 has no instruction for that, so it looks up a shuffle for each word.
func (v isa) appendLabels(dst scalar, labels vector) {
	if v == avx512 {
		keepLabels(dst, labels)
		return
	}
	kept, table := GP32(), GP64()
	VPMOVMSKB(labels, kept)
	NOTL(kept)
	LEAQ(squeezes(), table)
	var marks [4]scalar
	for i := range marks {
		marks[i] = GP64()
		if i == 0 {
			MOVBLZX(kept.As8(), marks[i].As32())
		} else {
			RORXL(U8(8*i), kept, marks[i].As32())
			MOVBLZX(marks[i].As8(), marks[i].As32())
		}
	}
	pattern := v.strider().load(func(lane int) Mem {
		return Mem{Base: table, Index: marks[lane], Scale: 8, Disp: lane % 2 * squeezeBytes}
	})
	low, high := v.op(VPSHUFB, pattern, labels), XMM()
	VEXTRACTI128(U8(1), low, high)
	for i, half := range []Op{low.AsX(), low.AsX(), high, high} {
		if i%2 == 0 {
			VMOVQ(half, Mem{Base: dst})
		} else {
			VMOVHPS(half, Mem{Base: dst})
		}
		POPCNTQ(marks[i], marks[i])
		ADDQ(marks[i], dst)
	}
}

const squeezeBytes = 8 * 256

// squeezes holds, for each mask of a word's bytes, the VPSHUFB pattern that moves
// them to its start; and then the same for the second word of 16 bytes.
func squeezes() Mem {
	var data []byte
	for word := range 2 {
		for mask := range 256 {
			data = append(data, marked(8*word, func(i int) bool { return mask>>i&1 == 1 })...)
		}
	}
	return constant(data)
}

// marked returns eight bytes that start with the marked places of a word, counted from first.
func marked(first int, isMarked func(i int) bool) []byte {
	places := make([]byte, 0, 8)
	for i := range 8 {
		if isMarked(i) {
			places = append(places, byte(first+i))
		}
	}
	return places[:8]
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
