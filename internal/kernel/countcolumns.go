package kernel

import "encoding/binary"

const (
	rowBytes = 32
	rowBits  = 8 * rowBytes
	// Rows are added in groups, of which byte-wide counters can take mostGroups.
	groupRows, mostGroups = 32, 255
	// groupBytes is the size of a group's starts, which have 16 bits each, the low byte first.
	groupBytes = 2 * groupRows
)

// columnSums has at b, i the count for bit b of byte i, where bit 0 is the lowest.
type columnSums = [8][rowBytes]uint32

// countColumns counts the ones in each column of the rows that lie at some starts in src.
// Those are 1 to mostGroups whole groups, and the caller has proved their bounds.
func (t Tier) countColumns(sums *columnSums, src, starts []byte) {
	if t.countColumnsFast(sums, src, starts) {
		return
	}
	for at := 0; at < rowBytes; at += 8 {
		countWordColumns(sums, at, uncheck(src[at:]), starts)
	}
}

// countWordColumns serves the 64 columns from a byte on, by carry-save adders. Each of
// its digits holds one bit of every column's count.
func countWordColumns(sums *columnSums, firstByte int, src unchecked, starts []byte) {
	var ones, twos, fours, eights, sixteens uint64
	var carried [8]uint64
	for ; len(starts) >= groupBytes; starts = starts[groupBytes:] {
		var a, b, c, d uint64
		ones, twos, fours, a = addEightRows(ones, twos, fours, src, (*[16]byte)(starts))
		ones, twos, fours, b = addEightRows(ones, twos, fours, src, (*[16]byte)(starts[16:]))
		eights, c = carrySave(eights, a, b)
		ones, twos, fours, a = addEightRows(ones, twos, fours, src, (*[16]byte)(starts[32:]))
		ones, twos, fours, b = addEightRows(ones, twos, fours, src, (*[16]byte)(starts[48:]))
		eights, d = carrySave(eights, a, b)
		sixteens, a = carrySave(sixteens, c, d)
		for bit := range carried {
			carried[bit] += a & lowBits
			a >>= 1
		}
	}
	counts := wordCounts{[...]uint64{ones, twos, fours, eights, sixteens}, carried}
	counts.addTo(sums, firstByte)
}

// wordCounts are those of 64 columns, as carry-save adders leave them.
type wordCounts struct {
	digits  [5]uint64 // the lowest first
	carried [8]uint64 // for each bit of a byte, a byte-wide count of what the digits have carried
}

func (c *wordCounts) addTo(sums *columnSums, firstByte int) {
	for bit, high := range c.carried {
		var low uint64
		for place, digit := range c.digits {
			low |= digit >> bit & lowBits << place
		}
		for i := range 8 {
			sums[bit][firstByte+i] += groupRows*uint32(uint8(high)) + uint32(uint8(low))
			high >>= 8
			low >>= 8
		}
	}
}

// addEightRows returns the three lowest digits with eight rows added, and the carry out of them.
func addEightRows(ones, twos, fours uint64, src unchecked, starts *[16]byte) (_, _, _, carry uint64) {
	row := func(i int) uint64 { return src.littleEndian(uint(binary.LittleEndian.Uint16(starts[2*i:]))) }
	var a, b, c, d uint64
	ones, a = carrySave(ones, row(0), row(1))
	ones, b = carrySave(ones, row(2), row(3))
	twos, c = carrySave(twos, a, b)
	ones, a = carrySave(ones, row(4), row(5))
	ones, b = carrySave(ones, row(6), row(7))
	twos, d = carrySave(twos, a, b)
	fours, carry = carrySave(fours, c, d)
	return ones, twos, fours, carry
}

// carrySave adds three bits in each column.
func carrySave(digit, a, b uint64) (sum, carry uint64) {
	either := a ^ b
	return either ^ digit, a&b | either&digit
}
