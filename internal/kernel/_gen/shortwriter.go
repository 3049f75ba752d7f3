package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// shortRun is the most bits that fit a word behind those of an open byte, in whole bytes.
const shortRun = 56

// shortWriter appends runs of up to shortRun bits in eight instructions and no
// branch. It shifts each run into a word of the latest bits, and stores that word
// so that the open byte comes first.
type shortWriter struct {
	latest scalar
	end    scalar // the address of the next bit, which is eight times that of its byte
	seven  scalar
}

// byteStart returns the address of the byte at pos, the number of its bits in use, and those bits.
func byteStart() (ptr, used, open scalar) {
	ptr = arg("pos")
	used = arg("pos")
	open = GP64()
	SHRQ(U8(3), ptr)
	ADDQ(argMem("dst"), ptr)
	ANDQ(U8(7), used)
	MOVBLZX(Mem{Base: ptr}, open.As32())
	SHLXQ(used, open, open)
	SHRQ(U8(8), open)
	return ptr, used, open
}

func newShortWriter() shortWriter {
	ptr, used, open := byteStart()
	LEAQ(Mem{Base: used, Index: ptr, Scale: 8}, ptr)
	return shortWriter{open, ptr, copyOf(U32(7))}
}

// newShortWriters returns writers that start at the named arguments.
func newShortWriters(starts ...string) (writers []shortWriter) {
	seven := copyOf(U32(7))
	for _, start := range starts {
		end := arg(start)
		SHLQ(U8(3), end)
		writers = append(writers, shortWriter{copyOf(U32(0)), end, seven})
	}
	return writers
}

// put appends a run, at the low end of a word with zeros above it.
func (w shortWriter) put(run, length scalar) {
	gap, ptr := GP64(), GP64()
	SHLXQ(length, w.latest, w.latest)
	ORQ(run, w.latest)
	ANDNQ(w.end, w.seven, gap)
	RORXQ(U8(3), gap, ptr)
	ADDQ(length, w.end)
	SUBQ(w.end, gap)
	SHLXQ(gap, w.latest, gap)
	MOVBEQQ(gap, Mem{Base: ptr})
}

// bitsSince returns the number of bits from the named argument to the end.
func (w shortWriter) bitsSince(start string) scalar {
	from := arg(start)
	SHLQ(U8(3), from)
	SUBQ(from, w.end)
	return w.end
}
