package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genRanks finds each word's place among the words of its head count, as the
// sum of eight table entries: one for each byte, in the row for that byte's
// position and the number of heads below it. Vectors work out the indexes, and
// scalar loads add up the entries: gathers run in microcode on many processors.
func genRanks(v isa) {
	v.kernel("ranks", "func(ranks *uint64, heads, src *byte, steps int, narrow *uint32, wide *uint64, firstRows uint64)",
		"ranks a word for each lane a step.")
	ranks := arg("ranks")
	heads := arg("heads")
	src := arg("src")
	narrow := arg("narrow")
	wide := arg("wide")
	firstRows := v.splat(argMem("firstRows"))
	inPasses(2*v.bytes, func(spill Mem) {
		prefetch(src, v.bytes)
		words := v.op(VPSHUFB, v.byteSwap(), v.load(Mem{Base: src}))
		upTo := v.byteOnes(words)
		for _, distance := range []uint8{8, 16, 32} {
			upTo = v.op(VPADDB, upTo, v.op(VPSLLQ, U8(distance), upTo))
		}
		rows := v.op(VPADDB, firstRows, v.op(VPSLLQ, U8(8), upTo))
		v.move(v.op(VPUNPCKLBW, rows, words), spill)
		v.move(v.op(VPUNPCKHBW, rows, words), spill.Offset(v.bytes))
		v.storeLowBytes(v.op(VPSRLQ, U8(56), upTo), Mem{Base: heads})
		ADDQ(U8(v.bytes), src)
		ADDQ(U8(v.lanes()), heads)
	}, func(spill Mem) {
		for lane := range v.lanes() {
			pair := func(i int) (low, high scalar) {
				low, high = GP64(), GP64()
				MOVL(spill.Offset(lane%2*v.bytes+lane/2*16+4*i), high.As32())
				MOVWLZX(high.As16(), low.As32())
				SHRL(U8(16), high.As32())
				return low, high
			}
			rank, add := GP64(), MOVL
			for i := range 2 {
				low, high := pair(i)
				add(Mem{Base: narrow, Index: low, Scale: 4}, rank.As32())
				add = ADDL
				add(Mem{Base: narrow, Index: high, Scale: 4}, rank.As32())
			}
			for i := 2; i < 4; i++ {
				low, high := pair(i)
				ADDQ(Mem{Base: wide, Index: low, Scale: 8}, rank)
				ADDQ(Mem{Base: wide, Index: high, Scale: 8}, rank)
			}
			MOVQ(rank, Mem{Base: ranks, Disp: 8 * lane})
		}
		ADDQ(U8(v.bytes), ranks)
	})
	finish(nil)
}

// storeLowBytes stores the low byte of each word.
func (v isa) storeLowBytes(x vector, to Mem) {
	if v == avx512 {
		VPMOVQB(x, to)
		return
	}
	x = v.op(VPSHUFB, v.table(func(i int) int { return i % 2 * 8 }), x)
	upper := XMM()
	VEXTRACTI128(U8(1), x, upper)
	VPUNPCKLWD(upper, x.AsX(), upper)
	VMOVD(upper, to)
}

// genPutRanksAVX512 looks the sizes up in registers. They are symmetric in the
// head count, so those up to 32 heads are enough.
func genPutRanksAVX512() {
	v := avx512
	v.kernel("putRanks", "func(dst *byte, pos int, ranks *uint64, heads *byte, steps int, sizes *uint64) int",
		"appends eight ranks of 64 flips a step, each uniform below sizes[heads], and returns the new pos.")
	w := newVectorWriter()
	ranks := arg("ranks")
	heads := arg("heads")
	sizes := arg("sizes")
	var table [5]vector
	for i := range table {
		table[i] = v.load(Mem{Base: sizes, Disp: 64 * i})
	}
	w.loop("step", func() {
		count := v.op(VPMOVZXBQ, Mem{Base: heads})
		count = v.op(VPMINUD, count, v.op(VPSUBQ, count, v.load(v.words(64))))
		from := func(i int) vector {
			out := v.op(VMOVDQA64, count)
			VPERMI2Q(table[i+1], table[i], out)
			return out
		}
		size, has := from(0), K()
		VPTESTMQ(v.words(16), count, has)
		VMOVDQA64(from(2), has, size)
		VPTESTMQ(v.words(32), count, has)
		VPERMQ(table[4], count, has, size)
		w.putUniform(v.load(Mem{Base: ranks}), size)
		ADDQ(U8(64), ranks)
		ADDQ(U8(8), heads)
	})
	finish(w.close())
}

// genPutRanksAVX2 appends the fair bits of each rank on its own, as Elias does.
func genPutRanksAVX2() {
	avx2.kernel("putRanks", "func(dst *byte, pos int, ranks *uint64, heads *byte, steps int, sizes *uint64) int",
		"appends a rank a step, uniform below sizes[heads], and returns the new pos.")
	w := newScalarWriter()
	ranks := arg("ranks")
	heads := arg("heads")
	steps := arg("steps")
	sizes := arg("sizes")
	repeat("step", steps, func() {
		count := GP64()
		MOVBQZX(Mem{Base: heads}, count)
		w.putUniform(copyOf(Mem{Base: ranks}), Mem{Base: sizes, Index: count, Scale: 8})
		ADDQ(U8(8), ranks)
		INCQ(heads)
	})
	finish(w.close())
}
