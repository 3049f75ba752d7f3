package kernel

import "encoding/binary"

// Without a carry-less product, a small matrix is quickest by a table that never
// changes: its diagonals times each of the 256 bytes. Each byte of the vector then
// adds one row of that table to the result, from a place of its own on.

// mostTabledWords keeps that table within 512 KiB, and so in the second-level cache of most processors.
const mostTabledWords = 256

// newByteMultiples returns the table, or nil if the matrix is too large.
func (m *Toeplitz) newByteMultiples() []byte {
	if len(m.diagonals) > mostTabledWords {
		return nil
	}
	size := 8 * len(m.diagonals)
	table := make([]byte, 256*size)
	row := func(value int) []byte { return table[value*size:][:size] }
	for i, word := range m.diagonals {
		binary.BigEndian.PutUint64(row(1)[8*i:], word)
	}
	for shift := 1; shift < 8; shift++ {
		power := 1 << shift
		Portable.Copy(row(power), 0, row(1), shift, 8*size-shift)
		for lower := 1; lower < power; lower++ {
			sum, a, b := row(power+lower), row(power), row(lower)
			for at := 0; at < size; at += 8 {
				binary.LittleEndian.PutUint64(sum[at:], binary.LittleEndian.Uint64(a[at:])^binary.LittleEndian.Uint64(b[at:]))
			}
		}
	}
	return table
}

// addByBytes adds the product with a vector to result, which is whole steps of words.
func addByBytes(result, table []byte, vector []uint64) {
	size := len(table) / 256 // which is that of the result and the vector together
	var starts [8 * mostTabledWords]uint32
	for i := range 8 * len(vector) { // the last byte meets the first diagonal
		value := uint8(vector[len(vector)-1-i/8] >> (i % 8 * 8))
		starts[i] = uint32(int(value)*size + i)
	}
	for at := 0; at < len(result); at += 8 * rowStep {
		addStrip(uncheck(result[at:]), uncheck(table[at:]), starts[:8*len(vector)])
	}
}

// addStrip adds eight words from each start, whose sums stay in registers.
func addStrip(result, table unchecked, starts []uint32) {
	var a, b, c, d, e, f, g, h uint64
	for _, start := range starts {
		row := table.from(uint(start))
		a ^= row.littleEndian(0)
		b ^= row.littleEndian(8)
		c ^= row.littleEndian(16)
		d ^= row.littleEndian(24)
		e ^= row.littleEndian(32)
		f ^= row.littleEndian(40)
		g ^= row.littleEndian(48)
		h ^= row.littleEndian(56)
	}
	for i, sum := range [rowStep]uint64{a, b, c, d, e, f, g, h} {
		at := 8 * uint(i)
		binary.LittleEndian.PutUint64(result.word(at)[:], result.littleEndian(at)^sum)
	}
}
