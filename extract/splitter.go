package extract

import (
	"encoding/binary"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A splitter turns samples into sequences of exchangeable flips. It holds the
// samples as planes, one for each bit, highest first. The first plane is such a
// sequence; the other planes are divided by it, and each half is treated alike.
//
// Leading planes may be a key, the state of a Markov chain before the sample.
// They divide the samples and give no sequence. Every state but the final one
// then gives up its last sample, which the rest of the path fixes (Zhou and Bruck).
//
// Halves are stacked where their parent stood, so time and memory follow the
// number of samples, however many states there could be. A division cannot work
// in place, so the planes lie in a ring with one to spare, and each moves on by one.
type splitter struct {
	wordSplitter
	visit func(bitpack.Bits) // gets the sequences that visitWord does not

	ring   [][]byte // twice around
	memory []byte
}

// prepare returns planes for n samples, for the caller to fill.
func (s *splitter) prepare(planes, n int) [][]byte {
	// Each division may round a half up to a whole word, and leaves a gap after it.
	size, places := wordBytes(n)+(8+kernel.SplitSlack)*(planes+1), planes+1
	// Divide asks for room for all of a plane after each half, hence one more.
	s.planes = planes
	s.memory = sized(s.memory, (places+1)*size)
	s.ring = sized(s.ring, 2*places)
	for i := range places {
		s.ring[i] = s.memory[i*size:]
		s.ring[places+i] = s.ring[i]
	}
	return s.ring[:planes]
}

// wordBytes returns the bytes of the whole words that hold n bits.
func wordBytes(n int) int { return (n + 63) / 64 * 8 }

// split visits the sequences of the n samples in the planes, the first keys of
// which are the state. final is the state after the last sample.
func (s *splitter) split(n, keys int, final uint64) {
	s.keys, s.final = keys, final<<(64-keys)
	s.long(s.ring, 0, 0, n, true)
}

// long handles the n samples that start at byte at of each plane from plane on.
// ring starts where the first plane has moved to.
func (s *splitter) long(ring [][]byte, plane, at, n int, holdsFinal bool) {
	if n <= 64 {
		for i := plane; i < s.planes; i++ {
			s.words[i] = binary.BigEndian.Uint64(ring[i][at:])
		}
		s.states(plane, kernel.Top(n), holdsFinal)
		return
	}
	if plane == s.keys && !holdsFinal {
		n--
	}
	mask := ring[plane][at:]
	if plane >= s.keys {
		s.visit(bitpack.Bits{Data: mask, Len: n})
	}
	if plane == s.planes-1 {
		return
	}
	ones, zerosAt := s.tier.Ones(mask, n), at
	if ones > 0 && ones < n {
		zerosAt += wordBytes(ones) + kernel.SplitSlack
		for i := s.planes - 1; i > plane; i-- {
			s.tier.Divide(ring[i+1][zerosAt:], ring[i+1][at:], ring[i][at:], mask, n)
		}
		ring = ring[1:]
	}
	if n-ones >= 2 {
		s.long(ring, plane+1, zerosAt, n-ones, s.leadsToFinal(holdsFinal, plane, 0))
	}
	if ones >= 2 {
		s.long(ring, plane+1, at, ones, s.leadsToFinal(holdsFinal, plane, 1))
	}
}
