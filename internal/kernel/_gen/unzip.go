package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genUnzip reads flips in pairs and writes two strings of half the length: the
// first flip of each pair, and whether the two differ. Each byte is mapped to a
// nibble of either, and the nibbles of neighbouring bytes are then joined.
func genUnzip(v isa) {
	v.kernel("unzip", "func(first, differ, src *byte, steps int, invert uint64)",
		"unzips 128 bytes a step, and XORs first with invert.")
	first, differ, src, steps := arg("first"), arg("differ"), arg("src"), arg("steps")
	invert := v.splat(argMem("invert"))
	repeat("step", steps, func() {
		for at := 0; at < 128; at += 2 * v.bytes {
			a := v.pairNibbles(v.load(Mem{Base: src, Disp: at}))
			b := v.pairNibbles(v.load(Mem{Base: src, Disp: at + v.bytes}))
			even, odd := v.deinterleave(a, b)
			high, low := v.words(0xf0f0f0f0f0f0f0f0), v.words(0x0f0f0f0f0f0f0f0f)
			f := v.or(v.and(high, even), v.and(low, v.op(VPSRLW, U8(4), odd)))
			d := v.or(v.and(high, v.op(VPSLLW, U8(4), even)), v.and(low, odd))
			v.move(v.xor(invert, f), Mem{Base: first, Disp: at / 2})
			v.move(d, Mem{Base: differ, Disp: at / 2})
		}
		ADDQ(U32(128), src)
		ADDQ(U8(64), first)
		ADDQ(U8(64), differ)
	})
	finish(nil)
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
func (v isa) deinterleave(a, b vector) (even, odd vector) {
	grouped := v.table(func(i int) int { return i%8*2 + i%16/8 })
	a, b = v.op(VPSHUFB, grouped, a), v.op(VPSHUFB, grouped, b)
	if v == avx2 {
		const inOrder = 0b11_01_10_00
		return v.op(VPERMQ, U8(inOrder), v.op(VPUNPCKLQDQ, b, a)), v.op(VPERMQ, U8(inOrder), v.op(VPUNPCKHQDQ, b, a))
	}
	pick := func(parity int) vector {
		out := v.vec()
		v.move(v.table(func(i int) int { return i/8*2 + parity }), out)
		VPERMI2Q(b, a, out)
		return out
	}
	return pick(0), pick(1)
}

// genPeresWord is one step of Peres's method on a word, with three PEXTs.
func genPeresWord() {
	loadConstants()
	TEXT("peresWord", NOSPLIT, "func(w uint64) (unequal, differ, equal uint64)")
	Doc("peresWord is Tier.PeresWord.")
	w, firsts, differ, unequal := arg("w"), copyOf(U64(0xaaaaaaaaaaaaaaaa)), GP64(), GP64()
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
