package kernel

import (
	"math/bits"
	"sync"
)

// selected[mask<<8|data] holds the bits of data that mask marks.
var selected = sync.OnceValue(func() *[1 << 16]uint8 {
	table := new([1 << 16]uint8)
	for i := 1 << 8; i < len(table); i++ {
		mask, data := i>>8, i&0xff
		lowest := mask & -mask
		table[i] = table[(mask^lowest)<<8|data] << 1
		if data&lowest != 0 {
			table[i] |= 1
		}
	}
	return table
})

// scale[mask] is 2 to the number of bits in mask. Multiplying by it is cheaper
// than a shift by a variable on processors without BMI2.
var scale = func() (table [256]uint64) {
	for mask := range table {
		table[mask] = 1 << bits.OnesCount(uint(mask))
	}
	return table
}()

// selectByTable is the portable twin of PEXT.
func selectByTable(table *[1 << 16]uint8, data, mask uint64) uint64 {
	odd, even := mask&^evenBytes|data>>8&evenBytes, mask&evenBytes<<8|data&evenBytes
	_ = table[0]
	v := uint64(table[odd>>48])
	v = v*scale[even>>56] + uint64(table[even>>48])
	v = v*scale[uint8(odd>>40)] + uint64(table[uint16(odd>>32)])
	v = v*scale[uint8(even>>40)] + uint64(table[uint16(even>>32)])
	v = v*scale[uint8(odd>>24)] + uint64(table[uint16(odd>>16)])
	v = v*scale[uint8(even>>24)] + uint64(table[uint16(even>>16)])
	v = v*scale[uint8(odd>>8)] + uint64(table[uint16(odd)])
	return v*scale[uint8(even>>8)] + uint64(table[uint16(even)])
}

// SelectWord returns the bits of data that mask marks, packed at the low end.
func (t Tier) SelectWord(data, mask uint64) uint64 {
	if t.isa(selectWordKernel) != noAssembly {
		return pext(data, mask)
	}
	return selectByTable(selected(), data, mask)
}

// Select appends those of the first n bits of data whose bit in mask is want.
func (t Tier) Select(dst *Buffer, data, mask []byte, n int, want bool) {
	invert := ^uint64(0)
	if want {
		invert = 0
	}
	pos := t.selectFast(dst, data[:n>>3], mask[:n>>3], invert) * 8
	c := dst.open(n - pos)
	if !t.has(selectKernel) {
		c = c.putSelected(uncheck(data[:n>>3]), uncheck(mask[:n>>3]), n/64, invert)
		pos = n &^ 63
	}
	for ; pos < n; pos += 64 {
		marks := (Peek(mask, pos) ^ invert) & Top(min(64, n-pos))
		length := uint(bits.OnesCount64(marks))
		c = c.put(t.SelectWord(Peek(data, pos), marks)<<(-length&63), length)
	}
	dst.close(c)
}

// putSelected is the portable loop that adds the bits of whole words of data that mask^invert marks.
func (c cursor) putSelected(data, mask unchecked, words int, invert uint64) cursor {
	table := selected()
	for at := uint(0); at < 8*uint(words); at += 8 {
		marks := mask.bigEndian(at) ^ invert
		run, length := selectByTable(table, data.bigEndian(at), marks), uint(bits.OnesCount64(marks))
		c = c.put(run<<(-length&63), length)
	}
	return c
}
