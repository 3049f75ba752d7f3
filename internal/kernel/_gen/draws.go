package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// factorFields lists the words of kernel.Factor, whose last field is a slice.
var factorFields = []string{"p", "skipped", "firsts", "inner", "down", "labels", "len", "cap"}

// genDraws is kernel.Draws.FromWords for factors that have a table of labels. A
// change inside a block carries into the bit of the block's first flip, so one
// LZCNT skips all the dropped blocks before the next kept one.
func genDraws() {
	const factorBytes = 64
	avx2.kernel("draws", "func(dst *uint64, room int, src *byte, pos, last int, factors *byte, count int, digit *int, value *uint64) (drawn, next int)",
		"draws until dst is full, a window holds no kept block, or one would start after last.")
	dst := arg("dst")
	dstEnd := arg("room")
	pos := arg("pos")
	LEAQ(Mem{Base: dst, Index: dstEnd, Scale: 8}, dstEnd)
	factorAt := func(index scalar) scalar {
		SHLQ(U8(6), index)
		ADDQ(argMem("factors"), index)
		return index
	}
	factor, factorsEnd := factorAt(copyOf(Mem{Base: arg("digit")})), factorAt(arg("count"))
	value := copyOf(Mem{Base: arg("value")})
	of := func(name string) Mem { return field(factor, factorFields, name) }
	window := GP64()
	changes := GP64()
	used := GP64()

	Label("window")
	at, phase := copyOf(pos), copyOf(pos)
	SHRQ(U8(3), at)
	ANDQ(U8(7), phase)
	ADDQ(argMem("src"), at)
	MOVBEQQ(Mem{Base: at}, window)
	MOVBQZX(Mem{Base: at, Disp: 8}, at)
	SHLXQ(phase, window, window)
	SHLXQ(phase, at, at)
	SHRQ(U8(8), at)
	ORQ(at, window)
	MOVQ(window, changes)
	SHRQ(U8(1), changes)
	XORQ(window, changes)
	XORQ(used, used)

	Label("digit")
	skip := copyOf(of("inner"))
	step := copyOf(of("p"))
	reach := GP64()
	ANDQ(changes, skip)
	ADDQ(of("inner"), skip)
	ANDQ(of("firsts"), skip)
	SHLXQ(step, changes, changes)
	LZCNTQ(skip, skip)
	ADDQ(skip, step)
	LEAQ(Mem{Base: used, Index: step, Scale: 1}, reach)
	CMPQ(reach, U8(64))
	JHI(LabelRef("advance"))
	MOVQ(reach, used)
	SHLXQ(skip, changes, changes)
	ADDQ(skip, of("skipped"))
	SHLXQ(skip, window, skip)
	SHLXQ(step, window, window)
	SHRXQ(copyOf(of("down")), skip, skip)
	MOVBQZX(Mem{Base: copyOf(of("labels")), Index: skip, Scale: 1}, skip)
	IMULQ(of("p"), value)
	ADDQ(skip, value)
	ADDQ(U8(factorBytes), factor)
	CMPQ(factor, factorsEnd)
	JNE(LabelRef("digit"))
	MOVQ(value, Mem{Base: dst})
	XORQ(value, value)
	MOVQ(argMem("factors"), factor)
	ADDQ(U8(8), dst)
	CMPQ(dst, dstEnd)
	JNE(LabelRef("digit"))
	ADDQ(used, pos)
	JMP(LabelRef("done"))

	Label("advance")
	ADDQ(used, pos)
	TESTQ(used, used)
	JZ(LabelRef("done"))
	CMPQ(pos, argMem("last"))
	JLE(LabelRef("window"))

	Label("done")
	MOVQ(value, Mem{Base: arg("value")})
	SUBQ(argMem("factors"), factor)
	SHRQ(U8(6), factor)
	MOVQ(factor, Mem{Base: arg("digit")})
	SUBQ(argMem("dst"), dst)
	SHRQ(U8(3), dst)
	Store(dst, Return("drawn"))
	Store(pos, Return("next"))
	RET()
}
