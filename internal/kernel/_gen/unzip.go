package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genUnzip reads flips in pairs and writes two strings of half the length: the
// first flip of each pair, and whether the two differ. Each byte is mapped to a
// nibble of either, and the nibbles of neighbouring bytes are then joined.
func genUnzip(v isa) {
	v.kernel("unzip", "func(first, differ, src *byte, steps int)", "unzips 128 bytes a step.")
	first := arg("first")
	differ := arg("differ")
	src := arg("src")
	steps := arg("steps")
	repeat("step", steps, func() {
		for at := 0; at < 128; at += 2 * v.bytes {
			f, d := v.unzip(Mem{Base: src, Disp: at}, inMemoryOrder)
			v.move(f, Mem{Base: first, Disp: at / 2})
			v.move(d, Mem{Base: differ, Disp: at / 2})
		}
		ADDQ(U32(128), src)
		ADDQ(U8(64), first)
		ADDQ(U8(64), differ)
	})
	finish(nil)
}

// A byteOrder is XORed to a byte's place in its word.
type byteOrder int

const (
	inMemoryOrder byteOrder = 0
	asNumbers     byteOrder = 7
)

// unzip does so for two vectors of flips.
func (v isa) unzip(src Mem, order byteOrder) (first, differ vector) {
	even, odd := v.deinterleave(v.pairNibbles(v.load(src)), v.pairNibbles(v.load(src.Offset(v.bytes))), order)
	Comment("Exchange the low nibbles of the even bytes with the high ones of the odd.")
	change := v.and(v.words(0x0f0f0f0f0f0f0f0f), v.xor(even, v.op(VPSRLW, U8(4), odd)))
	return v.xor(even, change), v.xor(odd, v.op(VPSLLW, U8(4), change))
}

// pairNibbles maps each byte to its four first flips above its four differences.
func (v isa) pairNibbles(x vector) vector {
	if v == avx512 {
		// Byte 7-i of the matrix picks the inputs of output bit i.
		return v.op(VGF2P8AFFINEQB, U8(0), v.words(0x030c30c002082080), x)
	}
	twoPairs := func(n uint) int { return int(n>>3<<5 | n>>1&1<<4 | (n>>3^n>>2)&1<<1 | (n>>1^n)&1) }
	high, low := v.nibbles(x)
	return v.or(
		v.op(VPSHUFB, high, v.load(v.nibbleTable(func(n uint) int { return twoPairs(n) << 2 }))),
		v.op(VPSHUFB, low, v.load(v.nibbleTable(twoPairs))))
}

// deinterleave returns the even and the odd bytes of a followed by b.
func (v isa) deinterleave(a, b vector, order byteOrder) (even, odd vector) {
	if v == avx512 {
		pick := func(parity int) vector {
			out := v.op(VMOVDQA64, v.table(func(i int) int { return 2*(i^int(order)) + parity }))
			VPERMI2B(b, a, out)
			return out
		}
		return pick(0), pick(1)
	}
	const inOrder = 0b11_01_10_00
	grouped := v.table(func(i int) int { return (i%8^int(order))*2 + i%16/8 })
	a, b = v.op(VPSHUFB, grouped, a), v.op(VPSHUFB, grouped, b)
	return v.op(VPERMQ, U8(inOrder), v.op(VPUNPCKLQDQ, b, a)), v.op(VPERMQ, U8(inOrder), v.op(VPUNPCKHQDQ, b, a))
}

// genPeresWord is one step of Peres's method on a word, with three PEXTs.
func genPeresWord() {
	loadConstants()
	TEXT("peresWord", NOSPLIT, "func(w uint64) (unequal, differ, equal uint64)")
	Doc("peresWord is Tier.PeresWord.")
	w := arg("w")
	firsts := copyOf(U64(0xaaaaaaaaaaaaaaaa))
	differ := GP64()
	unequal := GP64()
	LEAQ(Mem{Base: w, Index: w, Scale: 1}, differ)
	XORQ(w, differ)
	ANDQ(firsts, differ)
	PEXTQ(differ, w, unequal)
	Store(unequal, Return("unequal"))
	ANDNQ(firsts, differ, unequal)
	PEXTQ(unequal, w, w)
	Store(w, Return("equal"))
	PEXTQ(firsts, differ, differ)
	Store(differ, Return("differ"))
	RET()
}
