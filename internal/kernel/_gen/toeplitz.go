package main

import (
	"slices"
	"strconv"
	"sync"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genToeplitz multiplies Toeplitz matrices of words by vectors, without carries.
// A column's entries are neighbours among the diagonals, so one load and one
// broadcast feed two multiplications: of the even rows, and of the odd.
//
// The multiplier is the bottleneck, and XOR is nearly free. So a square is also cut
// into parts, and the three-way split of Multiplier.addSquare is done in registers,
// for the same rows and column of every part at once.
func genToeplitz() {
	for _, v := range []isa{avx2, avx512} {
		genAddWords(v)
		genFold(v)
		carryless{v}.genRows()
		carryless{v}.genSquare(2)
	}
	carryless{avx512}.genSquare(4) // its 18 totals need 32 registers
}

// partWords is the side of one part of a square.
const partWords = 8

// carryless is an isa at the width of its multiplier: the AVX2 tier has only
// PCLMULQDQ, which takes 16 bytes.
type carryless struct{ isa }

func (v carryless) size() int {
	if v.isa == avx512 {
		return 64
	}
	return 16
}

func (v carryless) register() vector {
	if v.isa == avx512 {
		return ZMM()
	}
	return XMM()
}

func (v carryless) add(a, b Op, out vector) vector {
	if v.isa == avx512 {
		VPXORQ(a, b, out)
	} else {
		VPXOR(a, b, out)
	}
	return out
}

func (v carryless) genRows() {
	v.kernel("addRows", "func(sums, diagonals, x *uint64, rows, columns int)",
		"adds to each 128-bit sum k every x[j] times diagonals[columns-1+k-j]. The rows are a multiple of 8.")
	v.genProduct(1, arg("rows"), arg("columns"))
}

func (v carryless) genSquare(parts int) {
	side := strconv.Itoa(parts * partWords)
	v.kernel("addSquare"+side, "func(sums, diagonals, x *uint64)", "is addRows"+v.name+" for "+side+" rows and columns.")
	v.genProduct(parts, copyOf(U32(partWords)), copyOf(U32(partWords)))
}

// genProduct takes the rows and columns of one of parts × parts parts.
func (v carryless) genProduct(parts int, rows, columns scalar) {
	sums := arg("sums")
	diagonals := arg("diagonals")
	x := arg("x")
	zero := v.register()
	v.add(zero, zero, zero)
	Label("rows")
	var totals []vector // for each product, those of the even rows and of the odd
	for range 2 * map[int]int{1: 1, 2: 3, 4: 9}[parts] {
		totals = append(totals, v.add(zero, zero, v.register()))
	}
	entry, left := copyOf(diagonals), copyOf(columns)
	repeat("column", left, func() {
		entries := v.eachPart(Mem{Base: entry}, 2*parts-1, v.move)
		v.multiply(totals, entries, v.eachPart(Mem{Base: x, Index: left, Scale: 8, Disp: -8}, parts, v.loadFactor))
		ADDQ(U8(8), entry)
	})
	results := v.join(totals)
	for part := range parts {
		for i, result := range v.inTurns(results[2*part], results[2*part+1]) {
			place := Mem{Base: sums, Disp: 16*partWords*part + i*v.size()}
			v.move(v.add(place, result, v.register()), place)
		}
	}
	ADDQ(U32(v.size()), diagonals)
	ADDQ(U32(2*v.size()), sums)
	SUBQ(U8(v.size()/8), rows)
	JNZ(LabelRef("rows"))
	finish(nil)
}

func (v carryless) loadFactor(from, to Op) {
	if v.isa == avx512 {
		VPBROADCASTQ(from, to)
	} else {
		VMOVQ(from, to)
	}
}

// A term emits the code for a vector when that is needed, as registers are short.
type term func() vector

func (v carryless) eachPart(first Mem, count int, load func(from, to Op)) (terms []term) {
	for i := range count {
		terms = append(terms, func() vector {
			out := v.register()
			load(first.Offset(8*partWords*i), out)
			return out
		})
	}
	return terms
}

// addTerms adds as many terms as a has.
func (v carryless) addTerms(a, b []term) (sums []term) {
	for i := range a {
		sums = append(sums, func() vector { return v.add(a[i](), b[i](), v.register()) })
	}
	return sums
}

// once returns terms that emit their code only the first time.
func once(terms []term) (kept []term) {
	for _, t := range terms {
		kept = append(kept, sync.OnceValue(t))
	}
	return kept
}

// multiply adds one column of each part to the totals. The first third of those is
// for the shared product, and the others for the upper and the lower half.
func (v carryless) multiply(totals []vector, entries, factors []term) {
	if len(factors) == 1 {
		entry, factor := entries[0](), factors[0]()
		for parity, total := range totals {
			product := v.register()
			VPCLMULQDQ(U8(parity), factor, entry, product)
			v.add(product, total, total)
		}
		return
	}
	h, third := len(factors)/2, len(totals)/3
	if h == 1 {
		entries, factors = once(entries), once(factors)
	}
	v.multiply(totals[:third], entries[h:3*h-1], v.addTerms(factors[:h], factors[h:]))
	entries = v.addTerms(entries[:3*h-1], entries[h:])
	v.multiply(totals[third:2*third], entries[:2*h-1], factors[h:])
	v.multiply(totals[2*third:], entries[h:], factors[:h])
}

// join turns the totals of multiply into those of each part of the rows.
func (v carryless) join(totals []vector) (parts []vector) {
	if len(totals) == 2 {
		return totals
	}
	third := len(totals) / 3
	shared := v.join(totals[:third])
	parts = slices.Concat(v.join(totals[third:2*third]), v.join(totals[2*third:]))
	for i, part := range parts {
		v.add(shared[i%len(shared)], part, part)
	}
	return parts
}

// inTurns returns two vectors that take 16 bytes from even and from odd in turn.
func (v carryless) inTurns(even, odd vector) (both []vector) {
	if v.isa == avx2 {
		return []vector{even, odd}
	}
	for half := range 2 {
		picks := v.copyOf(v.load(v.table(func(i int) int {
			word := i / 8
			return word/2%2*8 + half*4 + word/4*2 + word%2
		})))
		VPERMI2Q(odd, even, picks)
		both = append(both, picks)
	}
	return both
}

// genAddWords adds polynomials over GF(2).
func genAddWords(v isa) {
	v.kernel("addWords", "func(dst, a, b *uint64, steps int)", "sets dst[i] = a[i] ^ b[i], eight words a step.")
	dst := arg("dst")
	a := arg("a")
	b := arg("b")
	steps := arg("steps")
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

// genFold turns sums into the bytes of the result. A load three words on puts the
// high word of the next sum under each low one.
func genFold(v isa) {
	v.kernel("fold", "func(dst *byte, sums *uint64, steps int)",
		"adds sums[2k] ^ sums[2k+3] to the big-endian word k of dst, eight words a step.")
	dst := arg("dst")
	sums := arg("sums")
	steps := arg("steps")
	// Unpacking leaves the words of its two operands in turns.
	inOrder := v.load(v.table(func(i int) int {
		word, half := i/8, v.lanes()/2
		return 2*(word%half*2+word/half) + i/4%2
	}))
	repeat("step", steps, func() {
		for at := 0; at < 64; at += v.bytes {
			folded := func(at int) vector { return v.xor(Mem{Base: sums, Disp: at + 24}, v.load(Mem{Base: sums, Disp: at})) }
			words := v.op(VPERMD, v.op(VPUNPCKLQDQ, folded(2*at+v.bytes), folded(2*at)), inOrder)
			v.move(v.xor(Mem{Base: dst, Disp: at}, v.op(VPSHUFB, v.byteSwap(), words)), Mem{Base: dst, Disp: at})
		}
		ADDQ(U8(64), dst)
		ADDQ(U32(128), sums)
	})
	finish(nil)
}
