package monitor

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Each block of 512 bytes gets one mark, at a place that its content chooses.
// Two copies of 4 KiB overlap in 14 or more pieces of blocks, and share a mark
// wherever a piece's peak is above both of its neighbours'. For pieces in random
// order there is none with a chance of 2^13/14!, or 10^-7.

const (
	// A mark starts this long, and doubles until it is varied enough to be unique: up to 2 KiB.
	shortestMark = 32
	markLengths  = 7
	// modelMark is the shortest under a model, whose samples may hold far less than their variety suggests.
	modelMark = 256
	// uniqueNats is enough to pay for every place and distance in a terabyte.
	uniqueNats = 80
)

// A fingerprint stands for a mark's bytes: the bytes themselves, or for a longer mark
// 128 bits of a hash with a random key, which no input can be made to defeat.
type fingerprint [shortestMark / 8]uint64

// A mark is the fingerprint of some bytes of a stretch.
type mark struct {
	print      fingerprint
	at, length int32
	hash       uint32
}

var printSeeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// leastRare holds, for each length, how many of the rarer face make bytes varied enough.
var leastRare = func() (least [markLengths]int) {
	for i := range least {
		for flips := 8 * shortestMark << i; fit.BestCost(flips-least[i], least[i]) < uniqueNats; {
			least[i]++
		}
	}
	return least
}()

// mark appends the marks of a stretch's bytes.
func (s *Scanner) mark(marks []mark, data []byte, plain bool) []mark {
	if len(data) < kernel.PeakReach {
		return marks
	}
	// The last block is moved back to end with the data.
	blocks, lastStart := (len(data)-kernel.PeakReach)/kernel.PeakBytes+1, len(data)-kernel.PeakReach
	s.peaks = slices.Grow(s.peaks[:0], blocks+1)[:blocks+1]
	tier := kernel.Active()
	tier.Peaks(s.peaks[:blocks], data)
	tier.Peaks(s.peaks[blocks:], data[lastStart:])

	marks = slices.Grow(marks, len(s.peaks))[:len(s.peaks)]
	made, previous, least := 0, -1, leastRare[0]
	for block, peak := range s.peaks {
		at := min(block*kernel.PeakBytes, lastStart) + int(peak%kernel.PeakBytes)
		if at == previous || at+shortestMark > len(data) {
			continue
		}
		previous = at
		m, own := &marks[made], data[at:at+shortestMark]
		a, b := binary.LittleEndian.Uint64(own), binary.LittleEndian.Uint64(own[8:])
		c, d := binary.LittleEndian.Uint64(own[16:]), binary.LittleEndian.Uint64(own[24:])
		heads := bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
		length := shortestMark
		if !plain || heads < least || 8*shortestMark-heads < least {
			if length = variedLength(data[at:], plain); length == 0 {
				continue
			}
			own = data[at : at+length]
			a, b, c, d = maphash.Bytes(printSeeds[0], own), maphash.Bytes(printSeeds[1], own), 0, 0
		}
		high, low := bits.Mul64(a^bits.RotateLeft64(c, 29)^0x9e3779b97f4a7c15, b^bits.RotateLeft64(d, 29)^0xc2b2ae3d27d4eb4f)
		m.print[0], m.print[1], m.print[2], m.print[3] = a, b, c, d
		m.at, m.length, m.hash = int32(at), int32(length), uint32((high^low)>>16)
		made++
	}
	return marks[:made]
}

// variedLength returns the length of a mark at the start of data that is longer
// than the shortest, or 0 if none is varied enough. So runs get no marks.
func variedLength(data []byte, plain bool) int {
	tier := kernel.Active()
	heads, counted := 0, 0
	for i := 1; i < markLengths && shortestMark<<i <= len(data); i++ {
		length := shortestMark << i
		if !plain && length < modelMark {
			continue
		}
		heads, counted = heads+tier.Ones(data[counted:], 8*(length-counted)), length
		if min(heads, 8*length-heads) >= leastRare[i] {
			return length
		}
	}
	return 0
}
