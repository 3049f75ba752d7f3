package assess

import "sync"

// A sequence is what an estimator reads: at least two symbols, each below alphabet.
type sequence struct {
	symbols  []byte
	alphabet int
	// tuples is costly, and serves two estimators.
	tuples func() tupleCounts
}

func newSequence(symbols []byte, alphabet int) *sequence {
	return &sequence{symbols, alphabet, sync.OnceValue(func() tupleCounts { return countTuples(symbols, alphabet) })}
}

// binary reports whether all symbols are 0 or 1.
func (s *sequence) binary() bool { return s.alphabet <= 2 }

// ranks returns the place of each value among those that occur.
func ranks(values []byte) *sequence {
	var occurs [256]bool
	for _, v := range values {
		occurs[v] = true
	}
	var rank [256]byte
	alphabet := 0
	for v := range occurs {
		if occurs[v] {
			rank[v] = byte(alphabet)
			alphabet++
		}
	}
	symbols := make([]byte, len(values))
	for i, v := range values {
		symbols[i] = rank[v]
	}
	return newSequence(symbols, alphabet)
}

// bitString returns the low width bits of each value, highest first.
func bitString(values []byte, width int) *sequence {
	symbols := make([]byte, 0, len(values)*width)
	for _, v := range values {
		for bit := width - 1; bit >= 0; bit-- {
			symbols = append(symbols, v>>bit&1)
		}
	}
	return newSequence(symbols, 2)
}
