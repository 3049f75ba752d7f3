package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The offsets of the fields of kernel.treeTables.
const (
	treeByteRanks    = 0
	treePairOffsets  = 256
	treePairSizes    = 448
	treeQuarterSizes = 512
)

// genTreeRanks ranks words in tree order: each level joins two ranks as
// offset + first*size + second, looked up by their head counts. AVX-512 holds the
// tables up to 16 flips in registers; AVX2 looks those ranks up whole. The tables
// of the last two joins are too large for either, so vectors work out the
// indexes for scalar loads: gathers run in microcode on many processors.
func genTreeRanks(v isa) {
	v.kernel("treeRanks", "func(ranks *uint64, heads, src *byte, steps int, tables *byte, halves, whole *uint64)",
		"ranks a word for each lane a step. tables is the treeTables for AVX-512, and the quarters' ranks for AVX2.")
	ranks := arg("ranks")
	heads := arg("heads")
	src := arg("src")
	tables := arg("tables")
	halves := arg("halves")
	whole := arg("whole")
	// A slot holds the indexes of the halves' joins, those of the words', and the
	// halves' partial ranks, or for AVX2 the halves themselves.
	slotBytes := 3 * v.bytes
	var withinHalves func(words, byteHeads, quarterHeads vector) vector
	if v == avx512 {
		withinHalves = rankInRegisters(tables)
	}
	// half returns the rank of the ith 32 flips.
	half := func(indexes Mem, i int) scalar {
		rank := GP64()
		index := GP64()
		partials := indexes.Offset(2 * v.bytes)
		MOVL(indexes.Offset(4*i), index.As32())
		join := Mem{Base: halves, Index: index, Scale: 8}
		if v == avx512 {
			MOVL(partials.Offset(4*i), rank.As32())
		} else {
			second := GP64()
			MOVL(partials.Offset(4*i), second.As32())
			MOVWLZX(second.As16(), rank.As32())
			SHRL(U8(16), second.As32())
			MOVWLZX(Mem{Base: tables, Index: rank, Scale: 2}, rank.As32())
			MOVWLZX(Mem{Base: tables, Index: second, Scale: 2}, second.As32())
			IMULQ(join.Offset(8), rank)
			ADDQ(second, rank)
		}
		ADDQ(join, rank)
		return rank
	}
	inPasses(slotBytes, func(indexes Mem) {
		prefetch(src, v.bytes)
		words := v.load(Mem{Base: src})
		byteHeads := v.byteOnes(words)
		quarterHeads := v.op(VPMADDUBSW, v.words(0x0101010101010101), byteHeads)
		halfHeads := v.op(VPMADDWD, v.words(0x0001000100010001), quarterHeads)
		secondHeads := v.op(VPSRLQ, U8(32), halfHeads)
		v.storeLowBytes(v.op(VPADDQ, halfHeads, secondHeads), Mem{Base: heads})
		Comment("A join is two words, so the indexes are doubled.")
		v.move(v.op(VPMADDWD, v.words((2<<16|2*17)*(1<<32+1)), quarterHeads), indexes)
		v.move(v.op(VPADDQ, v.op(VPMULUDQ, v.words(2*33), halfHeads), v.op(VPADDQ, secondHeads, secondHeads)), indexes.Offset(v.bytes))
		if v == avx512 {
			words = withinHalves(words, byteHeads, quarterHeads)
		}
		v.move(words, indexes.Offset(2*v.bytes))
		ADDQ(U8(v.bytes), src)
		ADDQ(U8(v.lanes()), heads)
	}, func(indexes Mem) {
		for lane := range v.lanes() {
			first, second := half(indexes, 2*lane), half(indexes, 2*lane+1)
			join := Mem{Base: whole, Index: copyOf(indexes.Offset(v.bytes + 8*lane)), Scale: 8}
			IMULQ(join.Offset(8), first)
			ADDQ(join, second)
			ADDQ(second, first)
			MOVQ(first, Mem{Base: ranks, Disp: 8 * lane})
		}
		ADDQ(U8(v.bytes), ranks)
	})
	finish(nil)
}

// rankInRegisters loads the tables, and returns the step that gives each 32
// flips its rank, less the offset of its last join.
func rankInRegisters(tables scalar) func(words, byteHeads, quarterHeads vector) vector {
	v := avx512
	load := func(offset, count int) (parts []vector) {
		for i := range count {
			parts = append(parts, v.load(Mem{Base: tables, Disp: offset + 64*i}))
		}
		return parts
	}
	byteRanks, offsets := load(treeByteRanks, 4), load(treePairOffsets, 3)
	pairSizes, quarterSizes := load(treePairSizes, 1)[0], load(treeQuarterSizes, 1)[0]
	return func(words, byteHeads, quarterHeads vector) vector {
		upper := K()
		VPMOVB2M(words, upper)
		VPERMI2B(byteRanks[3], byteRanks[2], upper, words)
		KNOTQ(upper, upper)
		VPERMI2B(byteRanks[1], byteRanks[0], upper, words)

		index, offset := v.op(VPMADDUBSW, v.words(0x0109010901090109), byteHeads), v.vec()
		v.move(index, offset)
		VPERMI2W(offsets[1], offsets[0], offset)
		VPTESTMW(v.words(0x0040004000400040), index, upper)
		VPERMW(offsets[2], index, upper, offset)
		Comment("Shifting in a count of zero gives the second rank a size of 1.")
		quarters := v.op(VPADDW, offset, v.op(VPMADDUBSW, v.op(VPERMB, pairSizes, v.op(VPSRLW, U8(8), byteHeads)), words))
		return v.op(VPMADDWD, v.op(VPERMW, quarterSizes, v.op(VPSRLD, U8(16), quarterHeads)), quarters)
	}
}
