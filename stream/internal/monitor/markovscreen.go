package monitor

import (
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
	// sparseStepAtOrder0 is the step between sampled blocks. It halves with each
	// order, as the pairs in the same state do.
	sparseStepAtOrder0 = 8
)

// usesMarkovScreen reports whether screenMarkov stands in for matched pairs in a scan.
func usesMarkovScreen(cfg *Config) bool {
	m := cfg.Model
	isLowOrderChain := m.Width == 1 && m.Lanes == 1 && m.Order > 0 && m.Order <= maxScreenedOrder
	return isLowOrderChain && cfg.FrameBits >= minScreenedBits
}

// screenMarkov fills in the counts of the lags beyond the order, by pairing the
// first half of the flips with the second.
func screenMarkov(counts *lagCounts, flips bitpack.Bits, order int, everyBlock bool) {
	halfBytes := flips.Len / 16
	halves := [2][]byte{flips.Data[:halfBytes], flips.Data[halfBytes:][:halfBytes]}
	step := max(sparseStepAtOrder0>>order, 1)
	if everyBlock {
		step = 1
	}
	paired := kernel.Paired{Outcomes: halves, Predictors: halves, Order: order}
	for lag, signs := range kernel.Active().PairSigns(paired, step, kernel.SignLags) {
		counts[lag] = signCountOf(signs)
	}
}
