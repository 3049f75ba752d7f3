package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genSquares transposes squares of 64 by 64 bits, a square to a lane, so that
// each column gets a whole vector. A square is six rounds of butterflies, which
// run as two passes of three rounds on eight registers. Squares lie whole bytes
// apart, so a row starts at the same bit of its byte in every lane.
func genSquares(v isa) {
	v.kernel("squares", "func(starts **byte, columns int, src *byte, steps, stride, skip int)",
		"transposes 64 rows for each lane a step. It reads the eight bytes at the start of each row; the first row starts at bit skip.")
	words := alignedLocal(64 * v.bytes)
	pos := arg("skip")
	strider := v.strider()
	word := func(base scalar, i int) Mem { return Mem{Base: base, Disp: i * v.bytes} }
	square := arg("stride")
	three := GP64()
	written := copyOf(U32(0))
	SHLQ(U8(3), square)
	LEAQ(Mem{Base: square, Index: square, Scale: 2}, three)

	nextRow := func() vector {
		at, shift := copyOf(pos), copyOf(pos)
		SHRQ(U8(3), at)
		ADDQ(argMem("src"), at)
		ANDQ(U8(7), shift)
		ADDQ(argMem("stride"), pos)
		x := strider.load(func(lane int) Mem {
			if lane == 4 {
				LEAQ(Mem{Base: at, Index: square, Scale: 4}, at)
			}
			return []Mem{{Base: at}, {Base: at, Index: square, Scale: 1}, {Base: at, Index: square, Scale: 2}, {Base: at, Index: three, Scale: 1}}[lane%4]
		})
		return v.op(VPSLLVQ, v.splat(shift), v.op(VPSHUFB, v.byteSwap(), x))
	}
	repeat("step", argMem("steps"), func() {
		at := copyOf(words)
		repeat("bits", copyOf(U32(8)), func() {
			var rows [8]vector
			for i := range rows {
				rows[i] = nextRow()
			}
			for i, row := range v.butterflies(rows, 1) {
				v.move(row, word(at, i))
			}
			ADDQ(U32(uint32(8*v.bytes)), at)
		})
		at = copyOf(words)
		repeat("bytes", copyOf(U32(8)), func() {
			var rows [8]vector
			for i := range rows {
				rows[i] = v.load(word(at, 8*i))
			}
			for i, row := range v.butterflies(rows, 8) {
				v.move(v.op(VPSHUFB, v.byteSwap(), row), word(at, 8*i))
			}
			ADDQ(U8(v.bytes), at)
		})
		at = copyOf(words)
		starts := arg("starts")
		repeat("column", arg("columns"), func() {
			v.move(v.load(word(at, 0)), Mem{Base: copyOf(Mem{Base: starts}), Index: written, Scale: 1})
			ADDQ(U8(v.bytes), at)
			ADDQ(U8(8), starts)
		})
		ADDQ(U8(v.bytes), written)
		otherLanes := GP64()
		IMUL3Q(I8(int8(8*(v.lanes()-1))), square, otherLanes)
		ADDQ(otherLanes, pos)
	})
	finish(nil)
}

// butterflies transposes the squares of 8 by 8 fields, of so many bits each, that eight rows make.
func (v isa) butterflies(rows [8]vector, field int) [8]vector {
	for distance := 1; distance < 8; distance *= 2 {
		half := field * distance
		lowHalves := v.words((1<<64 - 1) / (uint64(1)<<half + 1))
		for i := range rows {
			if i&distance == 0 {
				a, b := rows[i], rows[i+distance]
				change := v.and(lowHalves, v.xor(a, v.op(VPSRLQ, U8(half), b)))
				rows[i], rows[i+distance] = v.xor(a, change), v.xor(b, v.op(VPSLLQ, U8(half), change))
			}
		}
	}
	return rows
}
