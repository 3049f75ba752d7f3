package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genOnes counts the bits that are set in both of two strings, with VPOPCNTQ or
// with a lookup for each nibble.
func genOnes(v isa) {
	v.kernel("ones", "func(a, b *byte, steps int) int", "counts the set bits of a AND b, 128 bytes a step.")
	a, b, steps := arg("a"), arg("b"), arg("steps")
	total, zero := v.zero(), v.zero()
	repeat("step", steps, func() {
		sum := v.zero()
		for at := 0; at < 128; at += v.bytes {
			x := v.and(Mem{Base: a, Disp: at}, v.load(Mem{Base: b, Disp: at}))
			if v == avx512 {
				VPADDQ(v.op(VPOPCNTQ, x), sum, sum)
			} else {
				VPADDB(v.byteOnes(x), sum, sum)
			}
		}
		if v == avx2 {
			sum = v.sumBytes(sum, zero)
		}
		VPADDQ(sum, total, total)
		ADDQ(U32(128), a)
		ADDQ(U32(128), b)
	})
	spill, count := AllocLocal(v.bytes), GP64()
	v.move(total, spill)
	XORQ(count, count)
	for lane := range v.lanes() {
		ADDQ(spill.Offset(8*lane), count)
	}
	finish(count)
}

// byteOnes counts the set bits of each byte.
func (v isa) byteOnes(x vector) vector {
	if v == avx512 {
		return v.op(VPOPCNTB, x)
	}
	table := v.load(v.nibbleTable(bits.OnesCount))
	high, low := v.nibbles(x)
	return v.op(VPADDB, v.op(VPSHUFB, high, table), v.op(VPSHUFB, low, table))
}

// wordOnes counts the set bits of each word.
func (v isa) wordOnes(x, zero vector) vector {
	if v == avx512 {
		return v.op(VPOPCNTQ, x)
	}
	return v.sumBytes(v.byteOnes(x), zero)
}
