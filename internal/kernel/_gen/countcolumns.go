package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genCountColumns counts the ones in each column of some rows, with the carry-save adders
// of Harley and Seal. The five lowest bits of all 256 counts lie in five vectors, so
// a row costs five logical steps. Only what carries out of those is spread into bytes.
func genCountColumns() {
	const levels, rows = 5, 1 << 5
	v := avx2
	v.kernel("countColumns", "func(sums *[8][32]uint32, src, starts *byte, groups int)",
		"adds bit b of byte i of each row to sums[b][i]. It takes up to 255 groups of 32 rows, whose starts have 16 bits.")
	src, starts, groups := arg("src"), arg("starts"), arg("groups")
	carried := alignedLocal(8 * v.bytes) // a byte-wide count for each bit of a byte
	carriedAt := func(bit int) Mem { return Mem{Base: carried, Disp: bit * v.bytes} }
	zero := v.zero()
	var digits [levels]vector
	for i := range digits {
		digits[i] = v.copyOf(zero)
	}
	for bit := range 8 {
		v.move(zero, carriedAt(bit))
	}
	lowest := v.load(v.words(0x0101010101010101))
	bitOfBytes := func(x vector, bit int) vector {
		if bit > 0 {
			x = v.op(VPSRLW, U8(bit), x)
		}
		return v.and(lowest, x)
	}

	// carryOf adds 2^level rows to the digits below that level, and returns what is left over.
	var carryOf func(level, first int) vector
	carryOf = func(level, first int) vector {
		if level == 0 {
			start := GP64()
			MOVWQZX(Mem{Base: starts, Disp: 2 * first}, start)
			return v.load(Mem{Base: src, Index: start, Scale: 1})
		}
		a := carryOf(level-1, first)
		b := carryOf(level-1, first+1<<(level-1))
		digit := digits[level-1]
		either := v.xor(a, b)
		carry := v.or(v.and(a, b), v.and(either, digit))
		VPXOR(either, digit, digit)
		return carry
	}
	repeat("group", groups, func() {
		carry := carryOf(levels, 0)
		for bit := range 8 {
			v.move(v.op(VPADDB, carriedAt(bit), bitOfBytes(carry, bit)), carriedAt(bit))
		}
		ADDQ(U8(2*rows), starts)
	})

	sums := arg("sums")
	low := Mem{Base: alignedLocal(v.bytes)}
	for bit := range 8 {
		count := bitOfBytes(digits[levels-1], bit)
		for level := levels - 2; level >= 0; level-- {
			count = v.op(VPADDB, bitOfBytes(digits[level], bit), v.op(VPADDB, count, count))
		}
		v.move(count, low)
		for at := 0; at < v.bytes; at += 8 {
			high := v.op(VPSLLD, U8(levels), v.op(VPMOVZXBD, carriedAt(bit).Offset(at)))
			whole := v.op(VPADDD, high, v.op(VPMOVZXBD, low.Offset(at)))
			sum := Mem{Base: sums, Disp: 4 * (bit*v.bytes + at)}
			v.move(v.op(VPADDD, sum, whole), sum)
		}
	}
	finish(nil)
}
