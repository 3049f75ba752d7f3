package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// These kernels read digits, 32 bytes a step. A comparison and VPMOVMSKB give a
// bit for each byte, which for flips is the output itself; PEXT then squeezes out
// the places of blanks and line ends. They stop at a step that holds any other byte.

// reversed loads 32 bytes so that marks has the first one's bit highest.
func reversed(src scalar) vector {
	v := avx2
	return v.op(VPERMQ, U8(0b01_00_11_10), v.op(VPSHUFB, v.table(func(i int) int { return 15 - i%16 }), v.load(Mem{Base: src})))
}

// marks returns the top bit of each byte.
func marks(x vector) scalar {
	r := GP64()
	VPMOVMSKB(x, r.As32())
	return r
}

func everyByte(c byte) Op { return avx2.words(uint64(c) * 0x0101010101010101) }

func genFlipBytes() {
	v := avx2
	v.kernel("flipBytes", "func(dst *byte, pos int, src *byte, steps int, zeros uint64) int",
		"appends a flip for each of 64 bytes a step, while all are a byte of zeros or one more, and returns the new pos.")
	w := newScalarWriter()
	src := arg("src")
	zeros := v.splat(argMem("zeros"))
	repeat("step", arg("steps"), func() {
		load := func(at int) vector { return v.op(VPSHUFB, v.byteSwap(), v.xor(Mem{Base: src, Disp: at}, zeros)) }
		first, second := load(0), load(32)
		VPTEST(everyByte(0xfe), v.or(first, second))
		JNZ(LabelRef("done"))
		run, upper := marks(v.op(VPSLLW, U8(7), first)), marks(v.op(VPSLLW, U8(7), second))
		SHLQ(U8(32), upper)
		ORQ(upper, run)
		BSWAPQ(run)
		w.put(run, U8(64))
		ADDQ(U8(64), src)
	})
	Label("done")
	finish(w.close())
}

// genLines writes a kernel for lines of digits. classify marks the bytes that are
// digits, and returns the step that appends their bits.
func genLines(name string, classify func(x vector) (isDigit vector, put func(w scalarWriter, digits scalar))) {
	v := avx2
	v.kernel(name, "func(dst *byte, pos int, src *byte, steps int, lines, left, stopped *int) int",
		"appends the digits among blanks and line ends. It stores the number of lines, and the steps left at the last line end and at its stop, and returns the new pos.")
	w := newScalarWriter()
	src := arg("src")
	steps := arg("steps")
	lines := copyOf(U32(0))
	left := copyOf(steps)
	lastReturns := copyOf(U32(0))
	repeat("step", steps, func() {
		x := reversed(src)
		isDigit, put := classify(x)
		Comment("No two gaps have the same low nibble.")
		gaps := v.load(v.nibbleTable(func(n uint) int { return map[uint]int{0: ' ', 9: '\t', 10: '\n', 11: ';', 12: ',', 13: '\r'}[n] }))
		CMPL(marks(v.or(isDigit, v.op(VPCMPEQB, x, v.op(VPSHUFB, x, gaps)))).As32(), I8(-1))
		JNE(LabelRef("done"))
		put(w, marks(isDigit))

		Comment("A line ends at each CR, and at each LF that follows none.")
		feeds, returns := marks(v.op(VPCMPEQB, everyByte('\n'), x)), marks(v.op(VPCMPEQB, everyByte('\r'), x))
		SHLQ(U8(32), lastReturns)
		ORQ(returns, lastReturns)
		SHRQ(U8(1), lastReturns)
		ANDNQ(feeds, lastReturns, lastReturns)
		ORQ(returns, feeds)
		CMOVQNE(steps, left)
		ORQ(returns, lastReturns)
		POPCNTQ(lastReturns, lastReturns)
		ADDQ(lastReturns, lines)
		MOVQ(returns, lastReturns)
		ADDQ(U8(32), src)
	})
	Label("done")
	MOVQ(lines, Mem{Base: arg("lines")})
	MOVQ(left, Mem{Base: arg("left")})
	MOVQ(steps, Mem{Base: arg("stopped")})
	finish(w.close())
}

func genFlipLines() {
	v := avx2
	genLines("flipLines", func(x vector) (vector, func(scalarWriter, scalar)) {
		return v.op(VPCMPEQB, everyByte('0'), v.and(everyByte(0xfe), x)), func(w scalarWriter, digits scalar) {
			w.putMarked(marks(v.op(VPSLLW, U8(7), x)), digits)
		}
	})
}

func genHexLines() {
	v := avx2
	genLines("hexLines", func(x vector) (vector, func(scalarWriter, scalar)) {
		within := func(x vector, least, most byte) vector {
			return v.op(VPCMPGTB, v.op(VPADDB, everyByte(0x80-least), x), v.load(everyByte(0x81+most-least)))
		}
		isLetter := within(v.or(everyByte(0x20), x), 'a', 'f')
		isDigit := v.or(isLetter, within(x, '0', '9'))
		return isDigit, func(w scalarWriter, _ scalar) {
			Comment("Join the nibbles in pairs, and their masks likewise.")
			pairs := func(x vector) vector {
				return v.op(VPMADDUBSW, v.words(0x1001100110011001), v.and(everyByte(0x0f), x))
			}
			both := v.op(VPACKUSWB, pairs(isDigit), pairs(v.op(VPADDB, x, v.and(everyByte(9), isLetter))))
			first := XMM()
			VEXTRACTI128(U8(1), both, first)
			for _, half := range []Op{first, both.AsX()} {
				run, mask := GP64(), GP64()
				VMOVQ(half, run)
				VPEXTRQ(U8(1), half, mask)
				w.putMarked(run, mask)
			}
		}
	})
}
