package kernel

import (
	"encoding/binary"
	"math/bits"
)

// Columns reads src as rows that start stride bits apart, the first at bit pos,
// and writes bit c of every row to dst[c]. There are at most 64 columns, each
// with room for the rows rounded up to a whole word.
func (t Tier) Columns(dst [][]byte, src []byte, pos, stride, rows int) {
	// 64 rows are laid out as squares of this side, which are transposed at once.
	logSide := bits.Len(uint(len(dst) - 1))
	side := 1 << logSide
	var squares [64]uint64
	for row := t.columnsFast(dst, src, pos, stride, rows); row < rows; row += 64 {
		if at := pos>>3 + row; stride == 8 && side == 8 && at+72 <= len(src) {
			transposeBytes((*[8]uint64)(squares[:]), (*[72]byte)(src[at:]), uint(pos&7))
		} else {
			clear(squares[:side])
			field := Top(side)
			for r := range min(64, rows-row) {
				squares[r&(side-1)&63] |= Peek(src, pos+(row+r)*stride) & field >> (r &^ (side - 1) & 63)
			}
			for level := range logSide {
				butterflies(squares[:side], level)
			}
		}
		for c, column := range dst {
			binary.BigEndian.PutUint64(column[row>>3:], squares[c])
		}
	}
}

// lowHalves[level] marks the low half of every field of 2<<level bits.
var lowHalves = [6]uint64{
	0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
	0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
}

// exchange swaps the low halves of a's fields with the high halves of b's.
func exchange(a, b, low uint64, half uint) (uint64, uint64) {
	t := (a ^ b>>(half&63)) & low
	return a ^ t, b ^ t<<(half&63)
}

// butterflies does one level of a transposition.
func butterflies(words []uint64, level int) {
	half, low := 1<<level, lowHalves[level]
	for i := 0; i < len(words); i = (i + half + 1) &^ half {
		words[i], words[i+half] = exchange(words[i], words[i+half], low, uint(half))
	}
}

// transposeBytes is the case of 64 rows of a byte each, which need no gathering.
func transposeBytes(out *[8]uint64, src *[72]byte, shift uint) {
	word := func(i int) uint64 {
		return binary.BigEndian.Uint64(src[8*i:])<<(shift&7) | uint64(src[8*i+8])<<(shift&7)>>8
	}
	a := word(0)
	b := word(1)
	c := word(2)
	d := word(3)
	e := word(4)
	f := word(5)
	g := word(6)
	h := word(7)
	for level := 3; level >= 0; level -= 3 {
		low, half := lowHalves[level], uint(1)<<level
		a, b = exchange(a, b, low, half)
		c, d = exchange(c, d, low, half)
		e, f = exchange(e, f, low, half)
		g, h = exchange(g, h, low, half)
		low, half = lowHalves[level+1], 2*half
		a, c = exchange(a, c, low, half)
		b, d = exchange(b, d, low, half)
		e, g = exchange(e, g, low, half)
		f, h = exchange(f, h, low, half)
		low, half = lowHalves[level+2], 2*half
		a, e = exchange(a, e, low, half)
		b, f = exchange(b, f, low, half)
		c, g = exchange(c, g, low, half)
		d, h = exchange(d, h, low, half)
	}
	*out = [8]uint64{a, b, c, d, e, f, g, h}
}
