package kernel

import (
	"encoding/binary"
	"math/bits"
)

// WindowBytes is the size of a window of flips in the health tests.
const WindowBytes = 128

// A Survey sums up a window. Even is 0 unless all flips agree in some aligned unit.
type Survey struct{ Heads, Even uint16 }

// Surveys fills dst from as many windows, for units of 8, 16 or 32 flips.
func (t Tier) Surveys(dst []Survey, src []byte, unit int) {
	low := ^uint64(0) / (1<<unit - 1)
	high := low << (unit - 1)
	src = src[:len(dst)*WindowBytes]
	if t.surveysFast(dst, src, low, high) {
		return
	}
	for i := range dst {
		window := (*[WindowBytes]byte)(src[i*WindowBytes:])
		heads := 0
		borrows := uint64(0)
		for at := 0; at < WindowBytes; at += 8 {
			// Only a unit with no change inside it borrows from its high bit.
			w := binary.LittleEndian.Uint64(window[at:])
			heads, borrows = heads+bits.OnesCount64(w), borrows|((w^w>>1)&^high-low)
		}
		dst[i] = Survey{uint16(heads), uint16(bits.OnesCount64(borrows & high))}
	}
}
