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
//
// Where samples may start inside a byte, so may an anchor: each shift of the block competes.

const (
	anchorBlockBytes = kernel.PeakBytes
	anchorBlockBits  = 8 * anchorBlockBytes
	// A fingerprint covers minPrintBytes, doubled until they are varied enough to
	// be unique. That makes printLengths lengths, up to 2 KiB.
	minPrintBytes = 32
	printLengths  = 7
	maxPrintBytes = minPrintBytes << (printLengths - 1)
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
	at, length int32  // in bits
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

// leastPrintBytes returns the length of the shortest fingerprint that could prove a repeat.
func leastPrintBytes(cfg *Config) int {
	if cfg.Model == fit.Plain && !cfg.hashes() {
		return minPrintBytes
	}
	length := minModelPrintBytes
	for cfg.hashes() && length < maxPrintBytes && cfg.claimedNats(8*length) < uniqueNats {
		length *= 2
	}
	return length
}

// A fingerprinter is the memory for taking fingerprints.
type fingerprinter struct {
	anchors []uint32 // for each block, the anchor's rank above its byte
	shifts  []uint8  // and its bit within that byte
	rivals  []uint32 // the anchors at one shift
	shifted kernel.Buffer
}

// take returns the fingerprints of data, in the memory of prints.
func (f *fingerprinter) take(prints []fingerprint, data []byte, cfg *Config) []fingerprint {
	if len(data) <= kernel.PeakReach {
		return prints[:0]
	}
	lastBlockAt := f.findAnchors(data, cfg.repeatStep())
	prints = slices.Grow(prints[:0], len(f.anchors))[:len(f.anchors)]
	taken := 0
	previous := -1
	leastBytes, minRare := leastPrintBytes(cfg), minRareFlips[0]
	for block, anchor := range f.anchors {
		at := 8*(min(block*anchorBlockBytes, lastBlockAt)+int(anchor%anchorBlockBytes)) + int(f.shifts[block])
		if at == previous || at+8*minPrintBytes > 8*len(data) {
			continue
		}
		previous = at

		// The digest stays in four variables, which the compiler keeps in registers.
		covered := f.bytesAt(data, at, minPrintBytes)
		a := binary.LittleEndian.Uint64(covered)
		b := binary.LittleEndian.Uint64(covered[8:])
		c := binary.LittleEndian.Uint64(covered[16:])
		d := binary.LittleEndian.Uint64(covered[24:])
		heads := bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
		tails := 8*minPrintBytes - heads
		length := minPrintBytes
		if leastBytes > minPrintBytes || heads < minRare || tails < minRare {
			length = variedLength(data, at, leastBytes)
			if length == 0 {
				continue
			}
			covered = f.bytesAt(data, at, length)
			a = maphash.Bytes(digestSeeds[0], covered)
			b = maphash.Bytes(digestSeeds[1], covered)
			c, d = 0, 0
		}

		p := &prints[taken]
		p.digest[0], p.digest[1] = a, b
		p.digest[2], p.digest[3] = c, d
		p.at = int32(at)
		p.length = int32(8 * length)
		p.hash = hashDigest(a, b, c, d)
		taken++
	}
	return prints[:taken]
}

// bytesAt returns so many bytes from a bit of data on. They are valid until the next call.
func (f *fingerprinter) bytesAt(data []byte, at, size int) []byte {
	if at%8 == 0 {
		return data[at/8:][:size]
	}
	f.shifted.Truncate(0)
	f.shifted.Append(data, at, at+8*size)
	return f.shifted.Bytes()
}

// findAnchors finds the anchor of each block, among the bits that are multiples of
// step. The last block is moved back to end with the data, and findAnchors returns its start.
func (f *fingerprinter) findAnchors(data []byte, step int) (lastBlockAt int) {
	size := len(data) - 1 // which each shift leaves whole
	lastBlockAt = size - kernel.PeakReach
	whole := lastBlockAt/anchorBlockBytes + 1
	peaksOf := func(dst []uint32, shift int) []uint32 {
		shifted := f.bytesAt(data, shift, size)
		dst = slices.Grow(dst[:0], whole+1)[:whole+1]
		kernel.Active().Peaks(dst[:whole], shifted)
		kernel.Active().Peaks(dst[whole:], shifted[lastBlockAt:])
		return dst
	}
	f.anchors = peaksOf(f.anchors, 0)
	f.shifts = append(f.shifts[:0], make([]uint8, len(f.anchors))...)
	for shift := step; shift < 8; shift += step {
		f.rivals = peaksOf(f.rivals, shift)
		for block, rival := range f.rivals {
			if rival >= f.anchors[block] {
				f.anchors[block] = rival
				f.shifts[block] = uint8(shift)
			}
		}
	}
	return lastBlockAt
}

// hashDigest mixes the words of a digest by one wide multiplication.
func hashDigest(a, b, c, d uint64) uint32 {
	x := a ^ bits.RotateLeft64(c, 29) ^ 0x9e3779b97f4a7c15
	y := b ^ bits.RotateLeft64(d, 29) ^ 0xc2b2ae3d27d4eb4f
	high, low := bits.Mul64(x, y)
	return uint32((high ^ low) >> 16)
}

// variedLength returns the least number of bytes, beyond minPrintBytes and from least
// on, that are varied enough from a bit of data on. It is 0 if none are, so runs get no fingerprints.
func variedLength(data []byte, at, least int) int {
	tier := kernel.Active()
	heads, counted := 0, 0
	for i := 1; i < printLengths && at+8*minPrintBytes<<i <= 8*len(data); i++ {
		length := minPrintBytes << i
		if length < least {
			continue
		}
		heads += tier.OnesBetween(data, at+8*counted, at+8*length)
		counted = length
		if min(heads, 8*length-heads) >= minRareFlips[i] {
			return length
		}
	}
	return 0
}
