package monitor

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Each block of 512 bytes gets one fingerprint. It starts at the block's anchor,
// the offset whose bytes rank highest, so the content chooses it, as in winnowing.
// The block boundaries of two copies of 4 KiB cut them into 14 or more pieces.
// The copies share an anchor wherever a piece ranks above both of its neighbours.
// For pieces in random order there is none with a chance of 2^13/14!, or 10^-7.

const (
	anchorBlockBytes = kernel.PeakBytes
	// A fingerprint covers minPrintBytes, doubled until they are varied enough to
	// be unique. That makes printLengths lengths, up to 2 KiB.
	minPrintBytes = 32
	printLengths  = 7
	// minModelPrintBytes is the least under a model, whose samples may hold far less than their variety suggests.
	minModelPrintBytes = 256
	// uniqueNats is the information that pays for a union bound over every place and distance in a terabyte.
	uniqueNats = 80
)

// A digest stands for some bytes. It is the bytes themselves, or for more than fit,
// 128 bits of a hash with a random key, which no input can be made to defeat.
type digest [minPrintBytes / 8]uint64

var digestSeeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// A fingerprint identifies some bytes of a segment.
type fingerprint struct {
	digest     digest
	at, length int32  // in bytes
	hash       uint32 // of the digest, for the index
}

// minRareFlips holds, for each length, how many flips of the rarer face make bytes varied enough.
var minRareFlips = func() (least [printLengths]int) {
	for i := range least {
		flips := 8 * minPrintBytes << i
		for fit.BestCost(flips-least[i], least[i]) < uniqueNats {
			least[i]++
		}
	}
	return least
}()

// A fingerprinter is the memory for taking fingerprints.
type fingerprinter struct {
	anchors []uint32 // for each block, the anchor's rank above its offset
}

// take returns the fingerprints of data, in the memory of prints. Plain says
// that the model is one of independent flips.
func (f *fingerprinter) take(prints []fingerprint, data []byte, plain bool) []fingerprint {
	if len(data) < kernel.PeakReach {
		return prints[:0]
	}
	lastBlockAt := f.findAnchors(data)
	prints = slices.Grow(prints[:0], len(f.anchors))[:len(f.anchors)]
	taken := 0
	previous := -1
	minRare := minRareFlips[0]
	for block, anchor := range f.anchors {
		at := min(block*anchorBlockBytes, lastBlockAt) + int(anchor%anchorBlockBytes)
		if at == previous || at+minPrintBytes > len(data) {
			continue
		}
		previous = at

		// The digest stays in four variables, which the compiler keeps in registers.
		covered := data[at : at+minPrintBytes]
		a := binary.LittleEndian.Uint64(covered)
		b := binary.LittleEndian.Uint64(covered[8:])
		c := binary.LittleEndian.Uint64(covered[16:])
		d := binary.LittleEndian.Uint64(covered[24:])
		heads := bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
		tails := 8*minPrintBytes - heads
		length := minPrintBytes
		if !plain || heads < minRare || tails < minRare {
			length = variedLength(data[at:], plain)
			if length == 0 {
				continue
			}
			covered = data[at : at+length]
			a = maphash.Bytes(digestSeeds[0], covered)
			b = maphash.Bytes(digestSeeds[1], covered)
			c, d = 0, 0
		}

		p := &prints[taken]
		p.digest[0], p.digest[1] = a, b
		p.digest[2], p.digest[3] = c, d
		p.at = int32(at)
		p.length = int32(length)
		p.hash = hashDigest(a, b, c, d)
		taken++
	}
	return prints[:taken]
}

// findAnchors finds the anchor of each block. The last block is moved back to end
// with the data, and findAnchors returns its start.
func (f *fingerprinter) findAnchors(data []byte) (lastBlockAt int) {
	lastBlockAt = len(data) - kernel.PeakReach
	whole := lastBlockAt/anchorBlockBytes + 1
	f.anchors = slices.Grow(f.anchors[:0], whole+1)[:whole+1]
	tier := kernel.Active()
	tier.Peaks(f.anchors[:whole], data)
	tier.Peaks(f.anchors[whole:], data[lastBlockAt:])
	return lastBlockAt
}

// hashDigest mixes the words of a digest by one wide multiplication.
func hashDigest(a, b, c, d uint64) uint32 {
	x := a ^ bits.RotateLeft64(c, 29) ^ 0x9e3779b97f4a7c15
	y := b ^ bits.RotateLeft64(d, 29) ^ 0xc2b2ae3d27d4eb4f
	high, low := bits.Mul64(x, y)
	return uint32((high ^ low) >> 16)
}

// variedLength returns the least length beyond minPrintBytes at which the start of
// data is varied enough, or 0 if there is none. So runs get no fingerprints.
func variedLength(data []byte, plain bool) int {
	tier := kernel.Active()
	heads, counted := 0, 0
	for i := 1; i < printLengths && minPrintBytes<<i <= len(data); i++ {
		length := minPrintBytes << i
		if !plain && length < minModelPrintBytes {
			continue
		}
		heads += tier.Ones(data[counted:], 8*(length-counted))
		counted = length
		if min(heads, 8*length-heads) >= minRareFlips[i] {
			return length
		}
	}
	return 0
}
