package extract

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A byteSplitter is a splitter for samples that have a byte each and no state. It
// moves whole samples, so a level takes one pass, however many planes are left.
// Halves are stacked as in a splitter, and move back and forth between two areas.
type byteSplitter struct {
	wordSplitter
	visit func(bitpack.Bits) // gets the sequences that visitWord does not

	memory []byte
	areas  [2][]byte
	plane  []byte
}

func newByteSplitter(tier kernel.Tier, visit func(bitpack.Bits), visitWord func(flips uint64, n int)) *byteSplitter {
	return &byteSplitter{wordSplitter: wordSplitter{tier: tier, visitWord: visitWord, planes: 8}, visit: visit}
}

// prepare returns memory for n samples and kernel.SplitSlack, for the caller to fill.
func (s *byteSplitter) prepare(n int) []byte {
	// Each level leaves a gap. Partition asks for room for all samples after each half.
	size := n&^63 + 9*(kernel.SplitSlack+64)
	s.memory, s.plane = sized(s.memory, 3*size), sized(s.plane, kernel.Bytes(n)+kernel.SplitSlack)
	s.areas = [2][]byte{s.memory, s.memory[size:]}
	return s.memory[:n+kernel.SplitSlack]
}

// split visits the sequences of the low width bits of n samples.
func (s *byteSplitter) split(n, width int) { s.long(s.areas[0], s.areas[1], n, width-1) }

// long handles n samples from a bit down, and may use spare.
func (s *byteSplitter) long(samples, spare []byte, n, bit int) {
	if n <= 64 {
		kernel.BytePlanes((*[8]uint64)(s.words[:]), samples)
		s.values(7-bit, kernel.Top(n))
		return
	}
	s.tier.Plane(s.plane, samples, n, bit)
	s.visit(bitpack.Bits{Data: s.plane, Len: n})
	if bit == 0 {
		return
	}
	ones, zerosAt := s.tier.Ones(s.plane, n), 0
	if ones > 0 && ones < n {
		zerosAt = ones&^63 + kernel.SplitSlack + 64 // on a cache line of its own
		s.tier.Partition(spare[zerosAt:], spare, samples, s.plane, n, bit)
		samples, spare = spare, samples
	}
	if n-ones >= 2 {
		s.long(samples[zerosAt:], spare[zerosAt:], n-ones, bit-1)
	}
	if ones >= 2 {
		s.long(samples, spare, ones, bit-1)
	}
}
