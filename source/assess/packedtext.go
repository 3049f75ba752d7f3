package assess

import (
	"encoding/binary"
	"math/bits"
)

// A packedText is compared a word at a time, and suits the cache better than a byte a symbol.
type packedText struct {
	data     []byte // lowest bit first, and then zeros
	length   int32
	logWidth uint // a symbol takes 1, 2, 4 or 8 bits
}

// spareBytes let a window start a little past the end.
const spareBytes = 16

func pack(symbols []byte, alphabet int) *packedText {
	t := &packedText{length: int32(len(symbols))}
	for 1<<(1<<t.logWidth) < alphabet {
		t.logWidth++
	}
	t.data = make([]byte, len(symbols)<<t.logWidth/8+spareBytes)
	for i, symbol := range symbols {
		at := uint(i) << t.logWidth
		t.data[at/8] |= symbol << (at % 8)
	}
	return t
}

// windowBits is how many bits of a window are the text's, wherever it starts.
const windowBits = 56

// window returns the bits from some way into the suffix at start.
func (t *packedText) window(start int32, skippedBits uint) uint64 {
	at := uint(start)<<(t.logWidth&3) + skippedBits
	return binary.LittleEndian.Uint64(t.data[at/8:]) >> (at % 8)
}

// sharedLength returns how many symbols the suffixes at a and b have in common.
func (t *packedText) sharedLength(a, b int32) int32 {
	most := t.length - max(a, b)
	for length := int32(0); length < most; length += windowBits >> t.logWidth {
		if equal := bits.TrailingZeros64(t.window(a+length, 0) ^ t.window(b+length, 0)); equal < windowBits {
			return min(most, length+int32(equal>>t.logWidth))
		}
	}
	return most
}
