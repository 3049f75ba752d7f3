package kernel

import (
	"encoding/binary"
	"math/bits"
)

// A correlation at many offsets is a sum of rows: each one in the probe adds the
// text from its own place on. So zeros in the probe cost nothing, and no word is
// counted on its own. With a copy of the text for each phase, every row starts at a byte.

const (
	// A pass takes passBits of the probe at passOffsets, and works within the first-level cache.
	passBits    = (groupRows*mostGroups - groupRows) &^ 63
	passOffsets = 4096
	phaseBytes  = (passBits + passOffsets) / 8
	// emptyRow is the start of the zeros after the phases, which fill up the last group.
	emptyRow = 8 * phaseBytes
)

// A Correlator is the memory for correlations. The zero value is ready for use.
type Correlator struct {
	phases [emptyRow + passOffsets/8]byte
	starts [2*passBits + groupBytes]byte
	sums   [passOffsets / rowBits]columnSums
}

// Add adds to each counts[k] the number of places i below n where both bit i of
// probe and bit i+k of text are set. The text has zeros past its end.
func (c *Correlator) Add(t Tier, counts []int32, probe, text []byte, n int) {
	for first := 0; first < len(counts); first += passOffsets {
		part := counts[first:min(first+passOffsets, len(counts))]
		sums := c.sums[:(len(part)+rowBits-1)/rowBits]
		clear(sums)
		for at := 0; at < n; at += passBits {
			size := min(n-at, passBits)
			starts := c.startsOf(probe[at/8:], size)
			if len(starts) == 0 {
				continue
			}
			c.copyPhases(t, text, at+first, size+len(sums)*rowBits)
			for i := range sums {
				t.countColumns(&sums[i], c.phases[i*rowBytes:], starts)
			}
		}
		addInOrder(part, sums)
	}
}

// startsInByte has, for each byte, the starts of the rows of its ones, four to a word.
var startsInByte = func() (table [256][2]uint64) {
	for value := range table {
		count := 0
		for phase := range 8 {
			if value<<phase&0x80 != 0 {
				table[value][count/4] |= uint64(phase*phaseBytes) << (count % 4 * 16)
				count++
			}
		}
	}
	return table
}()

// startsOf returns whole groups with a row for each one among the first n bits, up to passBits.
func (c *Correlator) startsOf(probe []byte, n int) []byte {
	size := putStarts(uncheck(c.starts[:]), probe[:n/8], 0)
	if n%8 != 0 {
		last := [...]byte{probe[n/8] &^ (0xff >> (n % 8))}
		size += putStarts(uncheck(c.starts[size:]), last[:], n/8)
	}
	for ; size%groupBytes != 0; size += 2 {
		binary.LittleEndian.PutUint16(c.starts[size:], emptyRow)
	}
	return c.starts[:size]
}

// putStarts writes the starts for some bytes of a probe, from a place in it on, and
// returns their size. There is room for 16 bytes for each.
func putStarts(dst unchecked, probe []byte, first int) int {
	const eachStart = 0x0001000100010001
	place, size := uint64(first)*eachStart, uint(0)
	starts, sizes := &startsInByte, &startBytes
	for _, value := range probe {
		binary.LittleEndian.PutUint64(dst.word(size)[:], starts[value][0]+place)
		binary.LittleEndian.PutUint64(dst.word(size + 8)[:], starts[value][1]+place)
		size += uint(sizes[value])
		place += eachStart
	}
	return int(size)
}

// startBytes has the size of the starts of each byte. Not every processor counts bits quickly.
var startBytes = func() (table [256]uint8) {
	for value := range table {
		table[value] = uint8(2 * bits.OnesCount(uint(value)))
	}
	return table
}()

// copyPhases copies n bits of the text for each phase, the first from a bit on.
func (c *Correlator) copyPhases(t Tier, text []byte, from, n int) {
	for phase := range 8 {
		dst := c.phases[phase*phaseBytes:][:Bytes(n)]
		size := min(n, max(8*len(text)-from-phase, 0))
		t.Copy(dst, 0, text, from+phase, size)
		clear(dst[Bytes(size):])
	}
}

// addInOrder adds the sums of rows to counts, which go by a column's place in the text.
func addInOrder(counts []int32, sums []columnSums) {
	whole := len(counts) / 8
	for at := range uint(whole) {
		s, i := &sums[at/rowBytes], at%rowBytes
		eight := (*[8]int32)(counts[8*at:])
		eight[0] += int32(s[7][i])
		eight[1] += int32(s[6][i])
		eight[2] += int32(s[5][i])
		eight[3] += int32(s[4][i])
		eight[4] += int32(s[3][i])
		eight[5] += int32(s[2][i])
		eight[6] += int32(s[1][i])
		eight[7] += int32(s[0][i])
	}
	for k := 8 * whole; k < len(counts); k++ {
		counts[k] += int32(sums[k/rowBits][7-k%8][k/8%rowBytes])
	}
}
