package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genOnes counts the bits that are set in both of two strings, with VPOPCNTQ. AVX2
// takes a lookup for each nibble, which is slow enough to leave half to POPCNT.
func genOnes(v isa) {
	v.kernel("ones", "func(a, b *byte, steps int) int", "counts the set bits of a AND b, 128 bytes a step.")
	a := arg("a")
	b := arg("b")
	steps := arg("steps")
	total := v.zero()
	zero := v.zero()
	counts := [2]scalar{copyOf(U32(0)), copyOf(U32(0))}
	both := func(at int) vector { return v.and(Mem{Base: a, Disp: at}, v.load(Mem{Base: b, Disp: at})) }
	repeat("step", steps, func() {
		if v == avx512 {
			VPADDQ(v.op(VPADDQ, v.op(VPOPCNTQ, both(0)), v.op(VPOPCNTQ, both(64))), total, total)
		} else {
			VPADDQ(v.sumBytes(v.op(VPADDB, v.byteOnes(both(0)), v.byteOnes(both(32))), zero), total, total)
			for at := 64; at < 128; at += 8 {
				word := copyOf(Mem{Base: a, Disp: at})
				ANDQ(Mem{Base: b, Disp: at}, word)
				POPCNTQ(word, word)
				ADDQ(word, counts[at/8%2])
			}
		}
		ADDQ(U32(128), a)
		ADDQ(U32(128), b)
	})
	ADDQ(v.total(total), counts[0])
	ADDQ(counts[1], counts[0])
	finish(counts[0])
}

// total adds up the words of x.
func (v isa) total(x vector) scalar {
	if v == avx512 {
		x = v.op(VPADDQ, x, v.op(VALIGNQ, U8(4), x, x))
	}
	x = v.op(VPADDQ, x, v.op(VPERMQ, U8(0b11_10), x))
	sum := GP64()
	VMOVQ(v.op(VPADDQ, x, v.op(VPSHUFD, U8(0b11_10), x)).AsX(), sum)
	return sum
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
