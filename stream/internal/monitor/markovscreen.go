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
	var total, minus [kernel.SignLags]int
	first, second := flips.Data[:halfBytes], flips.Data[halfBytes:]
	for at := 0; at < halfBytes; at += stepBytes {
		word := binary.BigEndian.Uint64(first[at:])
		differ := word ^ binary.BigEndian.Uint64(second[at:])
		lagged, laggedDiffer := word, differ
		usable := differ // the pairs that differ, and are in the same state
		for range order {
			lagged >>= 1
			laggedDiffer >>= 1
			usable &^= laggedDiffer
		}
		for lag := range total {
			lagged >>= 1
			laggedDiffer >>= 1
			signed := usable & laggedDiffer
			total[lag] += bits.OnesCount64(signed)
			minus[lag] += bits.OnesCount64(signed & (word ^ lagged))
		}
	}
	for lag := range total {
		counts[lag] = signCount{plus: int32(total[lag] - minus[lag]), minus: int32(minus[lag])}
	}
}
