package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genAddRows multiplies a Toeplitz matrix of words by a vector, without carries,
// eight rows a step. A column's eight entries are neighbours among the diagonals,
// so one load and one broadcast feed two multiplications: of the even rows, and
// of the odd. The AVX2 tier has only PCLMULQDQ, which takes 16 bytes at a time.
func genAddRows(v isa) {
	v.kernel("addRows", "func(sums, diagonals, x *uint64, steps, columns int)",
		"adds to the 128-bit sum k each x[j] times diagonals[columns-1+k-j], for eight k a step.")
	sums, diagonals, x, steps, columns := arg("sums"), arg("diagonals"), arg("x"), arg("steps"), arg("columns")
	size, register := 64, ZMM
	if v == avx2 {
		size, register = 16, XMM
	}
	add := func(from Op, to vector) {
		if v == avx512 {
			VPXORQ(from, to, to)
		} else {
			VPXOR(from, to, to)
		}
	}
	repeat("step", steps, func() {
		totals, zero := make([]vector, 128/size), v.zero()
		for i := range totals {
			totals[i] = register()
			if v == avx512 {
				v.move(zero, totals[i])
			} else {
				v.move(zero.AsX(), totals[i])
			}
		}
		at, left := copyOf(diagonals), copyOf(columns)
		repeat("column", left, func() {
			word, factor := Mem{Base: x, Index: left, Scale: 8, Disp: -8}, register()
			if v == avx512 {
				VPBROADCASTQ(word, factor)
			} else {
				VMOVQ(word, factor)
			}
			for pair := range len(totals) / 2 {
				entries := register()
				v.move(Mem{Base: at, Disp: pair * size}, entries)
				for parity := range 2 {
					product := register()
					VPCLMULQDQ(U8(parity), factor, entries, product)
					add(product, totals[2*pair+parity])
				}
			}
			ADDQ(U8(8), at)
		})
		if v == avx512 {
			totals = v.inTurns(totals[0], totals[1])
		}
		for i, total := range totals {
			add(Mem{Base: sums, Disp: i * size}, total)
			v.move(total, Mem{Base: sums, Disp: i * size})
		}
		ADDQ(U8(64), diagonals)
		ADDQ(U32(128), sums)
	})
	finish(nil)
}

// inTurns returns two AVX-512 vectors that take 16 bytes from even and from odd in turn.
func (v isa) inTurns(even, odd vector) (both []vector) {
	for half := range 2 {
		picks := v.copyOf(v.load(v.table(func(i int) int {
			if word := i / 8; i%8 == 0 {
				return word/2%2*8 + half*4 + word/4*2 + word%2
			}
			return 0
		})))
		VPERMI2Q(odd, even, picks)
		both = append(both, picks)
	}
	return both
}

// genAddWords adds polynomials over GF(2).
func genAddWords(v isa) {
	v.kernel("addWords", "func(dst, a, b *uint64, steps int)", "sets dst[i] = a[i] ^ b[i], eight words a step.")
	dst, a, b, steps := arg("dst"), arg("a"), arg("b"), arg("steps")
	repeat("step", steps, func() {
		for at := 0; at < 64; at += v.bytes {
			v.move(v.xor(Mem{Base: a, Disp: at}, v.load(Mem{Base: b, Disp: at})), Mem{Base: dst, Disp: at})
		}
		for _, pointer := range []scalar{dst, a, b} {
			ADDQ(U8(64), pointer)
		}
	})
	finish(nil)
}
