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
	done := t.columnsFast(dst, src, pos, stride, rows)
	done = narrowColumns(dst, src, pos, stride, done, rows)
	for row := done; row < rows; row += 64 {
		clear(squares[:side])
		field := Top(side)
		for r := range min(64, rows-row) {
			squares[r&(side-1)&63] |= Peek(src, pos+(row+r)*stride) & field >> (r &^ (side - 1) & 63)
		}
		for level := range logSide {
			butterflies(squares[:side], level)
		}
		for c, column := range dst {
			binary.BigEndian.PutUint64(column[row>>3:], squares[c])
		}
	}
}

// narrowColumns is Columns for rows of up to eight bits, from a row on. It takes 64
// of them at a step while it can read ahead, and returns the row at which it stopped.
func narrowColumns(dst [][]byte, src []byte, pos, stride, row, rows int) int {
	if stride > 8 || len(dst) > stride {
		return row
	}
	var bytes [72]byte
	var planes [8]uint64
	spread := spreaderOf(stride)
	for ; row < rows && (pos+row*stride)/8+len(bytes) <= len(src); row += 64 {
		in := (*[72]byte)(src[(pos+row*stride)/8:])
		switch stride {
		case 2:
			high, highDiffer := unzipWord(Peek(in[:], pos&7))
			low, lowDiffer := unzipWord(Peek(in[:], pos&7+64))
			planes[0] = uint64(high)<<32 | uint64(low)
			planes[1] = planes[0] ^ (uint64(highDiffer)<<32 | uint64(lowDiffer))
		case 8:
			transposeBytes(&planes, in, uint(pos&7))
		default:
			for i := range uint(8) {
				eight := uncheck(in[:]).bigEndian(i*uint(stride)) << (pos & 7)
				uncheck(bytes[:]).putBigEndian(8*i, spread.toBytes(eight))
			}
			transposeBytes(&planes, &bytes, 0)
		}
		for c, column := range dst {
			binary.BigEndian.PutUint64(column[row>>3:], planes[c&7])
		}
	}
	return row
}

// A spreader moves each of the first eight rows of a word to the top of a byte, in
// three rounds. Each keeps the first half of every field, and moves the second down.
type spreader struct {
	kept  [3]uint64
	shift uint // of the last round; each one before has twice that
}

func spreaderOf(stride int) spreader {
	return spreader{
		kept:  [...]uint64{Top(4 * stride), Top(2*stride) >> 32 * (1<<32 + 1), Top(stride) >> 48 * 0x0001000100010001},
		shift: uint(8 - stride),
	}
}

// toBytes leaves any bits below each row.
func (s *spreader) toBytes(w uint64) uint64 {
	w = w&s.kept[0] | w>>(4*s.shift&63)&0x00000000ffffffff
	w = w&s.kept[1] | w>>(2*s.shift&63)&evenPairs
	return w&s.kept[2] | w>>(s.shift&63)&evenBytes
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
