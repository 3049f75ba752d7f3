package monitor

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips of a low order are extracted far faster than matched pairs can be formed.
// So they are screened a word at a time, as in the sign test, by those pairs that
// happen to be in the same state. The counts are no evidence, as a Markov chain
// may remember for a long time. They only choose what gets a valid test.

const (
	// maxScreenedOrder leaves one pair in 16 in the same state.
	maxScreenedOrder = 4
	// minScreenedBits keeps the two flips of a pair far apart.
	minScreenedBits = 1 << 14
	// sparseWordsAtOrder0 is the step between sampled words. It halves with each
	// order, as the pairs in the same state do.
	sparseWordsAtOrder0 = 8
)

// usesMarkovScreen reports whether screenMarkov stands in for matched pairs in a scan.
func usesMarkovScreen(cfg *Config) bool {
	m := cfg.Model
	isLowOrderChain := m.Width == 1 && m.Lanes == 1 && m.Order > 0 && m.Order <= maxScreenedOrder
	return isLowOrderChain && cfg.FrameBits >= minScreenedBits
}

// screenMarkov fills in the counts of the lags beyond the order, by pairing the
// first half of the flips with the second.
func screenMarkov(counts *lagCounts, flips bitpack.Bits, order int, everyWord bool) {
	halfBytes := flips.Len / 128 * 8
	stepBytes := 8
	if !everyWord {
		stepBytes *= max(sparseWordsAtOrder0>>order, 1)
	}
	// These hold a byte-wide counter for each lag.
	var total, plus uint64
	counted := 0
	first, second := flips.Data[:halfBytes], flips.Data[halfBytes:]
	for at := 0; at < halfBytes; at += stepBytes {
		word := binary.BigEndian.Uint64(first[at:])
		differ := word ^ binary.BigEndian.Uint64(second[at:])
		usable, laggedDiffer := differ, differ // the pairs that differ, and are in the same state
		for range order {
			laggedDiffer >>= 1
			usable &^= laggedDiffer
		}
		laggedDiffer >>= 1
		lagged := word >> ((order + 1) & 63)
		// Few pairs are usable, so each is taken alone, at all lags at once.
		for ; usable != 0; usable &= usable - 1 {
			place := bits.TrailingZeros64(usable) & 63
			signed := uint8(laggedDiffer >> place)
			agreeing := uint8(lagged>>place) ^ uint8(word>>place&1-1)
			total += bitsToBytes[signed]
			plus += bitsToBytes[signed&agreeing]
			counted++
		}
		if isLast := at+stepBytes >= halfBytes; counted > batchSamples-64 || isLast {
			addByteCounters(counts[:kernel.SignLags], total, plus)
			total, plus, counted = 0, 0, 0
		}
	}
}
