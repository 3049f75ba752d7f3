package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa hides the differences between the two vector tiers, so that one
// generator serves both where their idea is the same.
type isa struct {
	name  string
	bytes int // in a vector register
}

var (
	avx2   = isa{"AVX2", 32}
	avx512 = isa{"AVX512", 64}
)

type (
	vector = reg.VecVirtual
	scalar = reg.GPVirtual
)

// lanes is the number of 64-bit words in a vector.
func (v isa) lanes() int { return v.bytes / 8 }

// kernel opens the function name+tier.
func (v isa) kernel(name, signature, doc string) {
	loadConstants()
	TEXT(name+v.name, 0, signature)
	Doc(name + v.name + " " + doc)
	Pragma("noescape")
	if v == avx512 {
		holdConstants()
	}
}

func (v isa) vec() vector {
	if v == avx512 {
		return ZMM()
	}
	return YMM()
}

// op returns a new register that holds instruction(operands...).
func (v isa) op(instruction func(...Op), operands ...Op) vector {
	out := v.vec()
	instruction(append(operands, out)...)
	return out
}

func (v isa) move(from, to Op) {
	if v == avx512 {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

// load returns a vector in a register, which must not be changed if it is a constant.
func (v isa) load(from Op) vector {
	if constant, ok := from.(vector); ok {
		return constant
	}
	out := v.vec()
	v.move(from, out)
	return out
}

// copyOf returns a new register that holds x. Unlike one from zero, avo does not
// take it for live from the start of the function.
func (v isa) copyOf(x vector) vector {
	out := v.vec()
	v.move(x, out)
	return out
}

func (v isa) logic(narrow func(a, b, out Op), wide func(...Op), a, b Op) vector {
	out := v.vec()
	if v == avx512 {
		wide(a, b, out)
	} else {
		narrow(a, b, out)
	}
	return out
}

func (v isa) and(a, b Op) vector { return v.logic(VPAND, VPANDQ, a, b) }
func (v isa) or(a, b Op) vector  { return v.logic(VPOR, VPORQ, a, b) }
func (v isa) xor(a, b Op) vector { return v.logic(VPXOR, VPXORQ, a, b) }

func (v isa) zero() vector {
	out := v.vec()
	if v == avx512 {
		VPXORQ(out.AsX(), out.AsX(), out.AsX())
	} else {
		VPXOR(out.AsX(), out.AsX(), out.AsX())
	}
	return out
}

// sumBytes adds up the eight bytes of each word.
func (v isa) sumBytes(x, zero Op) vector {
	out := v.vec()
	VPSADBW(zero, x, out)
	return out
}

// splat fills every word of a vector from memory or from a scalar register.
func (v isa) splat(from Op) vector {
	if v == avx2 && IsR64(from) {
		x := XMM()
		VMOVQ(from, x)
		from = x
	}
	return v.op(VPBROADCASTQ, from)
}

// nibbles returns the high and the low half of each byte of x.
func (v isa) nibbles(x vector) (high, low vector) {
	if lastSplit.of != x {
		mask := v.words(0x0f0f0f0f0f0f0f0f)
		lastSplit.of = x
		lastSplit.high = v.and(mask, v.op(VPSRLW, U8(4), x))
		lastSplit.low = v.and(mask, x)
	}
	return lastSplit.high, lastSplit.low
}

// lastSplit lets two lookups of the same bytes share their nibbles.
var lastSplit struct{ of, high, low vector }

// strider loads one word into each lane. Broadcasts beat a gather at that, and
// by far on the processors whose gathers run in microcode.
type strider struct {
	isa
	quarter [4]reg.OpmaskVirtual // lanes i and i+4; at 0, the upper four lanes
}

func (v isa) strider() strider {
	s := strider{isa: v}
	if v == avx512 {
		for i, lanes := range []uint32{0xf0, 0x22, 0x44, 0x88} {
			s.quarter[i] = opmask(lanes)
		}
	}
	return s
}

func (s strider) load(at func(lane int) Mem) vector {
	four := func(first int) vector {
		out := s.splat(at(first))
		for i := 1; i < 4; i++ {
			if s.isa == avx512 {
				VPBROADCASTQ(at(first+i), s.quarter[i], out)
			} else {
				VPBLENDD(U8(3<<(2*i)), s.splat(at(first+i)), out, out)
			}
		}
		return out
	}
	out := four(0)
	if s.isa == avx512 {
		VMOVDQA64(four(4), s.quarter[0], out)
	}
	return out
}

func opmask(bits uint32) reg.OpmaskVirtual {
	r, k := GP32(), K()
	MOVL(U32(bits), r)
	KMOVD(r, k)
	return k
}

// times multiplies words, keeping the low half of each product.
func (v isa) times(a, b vector) vector {
	if v == avx512 {
		return v.op(VPMULLQ, a, b)
	}
	high := func(x vector) vector { return v.op(VPSRLQ, U8(32), x) }
	cross := v.op(VPADDQ, v.op(VPMULUDQ, a, high(b)), v.op(VPMULUDQ, b, high(a)))
	return v.op(VPADDQ, v.op(VPMULUDQ, a, b), v.op(VPSLLQ, U8(32), cross))
}

// splat16 fills a vector with copies of 16 bytes.
func (v isa) splat16(from Mem) vector {
	out := v.vec()
	if v == avx512 {
		VBROADCASTI32X4(from, out)
	} else {
		VBROADCASTI128(from, out)
	}
	return out
}

// insert16 loads the ith 16 bytes of x. The first fills all of it, or avo would
// take the rest for live from the start of the function.
func (v isa) insert16(i int, from Mem, x vector) {
	switch {
	case i == 0 && v == avx512:
		VBROADCASTI32X4(from, x)
	case i == 0:
		VBROADCASTI128(from, x)
	case v == avx512:
		VINSERTI32X4(U8(i), from, x, x)
	default:
		VINSERTI128(U8(i), from, x, x)
	}
}

// alternate16 loads 16 bytes at every stride from at, the even ones into one
// vector and the odd ones into another, and moves at past them. Packing the two
// puts them back in order.
func (v isa) alternate16(at, stride scalar) (even, odd vector) {
	even, odd = v.vec(), v.vec()
	for i := range v.bytes / 16 {
		v.insert16(i, Mem{Base: at}, even)
		v.insert16(i, Mem{Base: at, Index: stride, Scale: 1}, odd)
		LEAQ(Mem{Base: at, Index: stride, Scale: 2}, at)
	}
	return even, odd
}
