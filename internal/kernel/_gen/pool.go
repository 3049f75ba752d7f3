package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// genPools is kernel.Pool.Push for a run of ranks, each into the pool of its
// head count, keeping 32 bits. Neighbouring words mostly go to different pools,
// so their 128-bit products overlap in the processor. The spilt bits are left for
// putRuns: a bit writer's stores have late addresses, and every load of a pool
// would wait for them.
func genPools() {
	avx2.kernel("pools", "func(ranks, runs, rooms *uint64, heads *byte, steps int, pools *byte)",
		"pushes a rank a step. It stores in runs a word whose low 64-room bits spill.")
	ranks := arg("ranks")
	runs := arg("runs")
	rooms := arg("rooms")
	heads := arg("heads")
	steps := argMem("steps")
	pools := arg("pools")
	i := copyOf(U32(0))
	value := reg.RDX
	span := GP64()
	room := GP64()
	Label("step")
	pool := GP64()
	MOVBLZX(Mem{Base: heads, Index: i, Scale: 1}, pool.As32())
	LEAQ(Mem{Base: pool, Index: pool, Scale: 2}, pool)
	valueAt := Mem{Base: pools, Index: pool, Scale: 8}
	spanAt, runAt := valueAt.Offset(8), Mem{Base: runs, Index: i, Scale: 8}
	MOVQ(valueAt.Offset(16), reg.RDX)

	Comment("Keep the top 32 bits of the span; the rest spill.")
	high := GP64()
	spill := GP64()
	low := GP64()
	MULXQ(spanAt, span, high)
	MOVQ(span, room)
	SHRQ(U8(32), room)
	RORXQ(U8(32), high, spill)
	ORQ(spill, room)
	LZCNTQ(room, room)
	MOVQ(room, spill)
	NEGQ(spill)
	SHRXQ(spill, span, span)
	SHLXQ(room, high, high)
	ORQ(high, span)

	MULXQ(valueAt, low, value)
	ADDQ(Mem{Base: ranks, Index: i, Scale: 8}, low)
	ADCQ(U8(0), value)
	MOVQ(low, runAt)
	SHLXQ(room, value, value)
	SHRXQ(spill, low, low)
	ORQ(low, value)
	CMPQ(value, span)
	JEQ(LabelRef("reset"))

	Label("store")
	MOVQ(value, valueAt)
	MOVQ(span, spanAt)
	MOVQ(room, Mem{Base: rooms, Index: i, Scale: 8})
	INCQ(i)
	CMPQ(i, steps)
	JNE(LabelRef("step"))
	RET()

	Label("reset")
	XORQ(value, value)
	MOVQ(U32(1), span)
	MOVQ(U32(64), room)
	JMP(LabelRef("store"))
}

func genPutRuns(v isa) {
	v.kernel("putRuns", "func(dst *byte, pos int, words, rooms *uint64, steps int) int",
		"appends the low 64-room bits of a word for each lane a step, and returns the new pos.")
	w := v.writer()
	words := arg("words")
	rooms := arg("rooms")
	w.loopOverLow("step", func() (vector, vector) {
		word, room := v.load(Mem{Base: words}), v.load(Mem{Base: rooms})
		ADDQ(U8(v.bytes), words)
		ADDQ(U8(v.bytes), rooms)
		return word, room
	})
	finish(w.close())
}
