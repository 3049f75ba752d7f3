package source

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
)

// A Simulator is an endless source of packed flips with a chosen bias, for tests
// and benchmarks. The same settings always give the same flips, so they are not
// secret and hold no entropy.
type Simulator struct {
	random rand.PCG
	// The chances of a head after a tail and after a head.
	after [2]chance
	last  uint64 // the flip before the next word

	word [8]byte
	left int // bytes of word not yet read
}

// A chance is a probability in units of 2^-63.
type chance uint64

func newChance(p float64) chance { return chance(math.Ldexp(min(max(p, 0), 1), 63)) }

// NewSimulator returns flips that are heads with probability bias, from 0 to 1.
// They form a Markov chain in which neighbours have the given correlation; at 0
// they are independent. That is at most 1, and its lower limit depends on the bias.
func NewSimulator(bias, correlation float64, seed uint64) (*Simulator, error) {
	if !(bias >= 0 && bias <= 1) {
		return nil, fmt.Errorf("source: bias %v is not a probability from 0 to 1", bias)
	}
	least := -min(bias, 1-bias) / max(bias, 1-bias)
	if !(correlation >= least && correlation <= 1) {
		return nil, fmt.Errorf("source: correlation %v is not from %.4g to 1, the range at bias %v", correlation, least+0, bias)
	}
	// The conversion forbids a fused multiply-add, which would round differently on some processors.
	afterTail := float64(bias * (1 - correlation))
	s := &Simulator{after: [2]chance{newChance(afterTail), newChance(afterTail + correlation)}}
	s.random.Seed(seed, 0x6661697262697473)
	s.last = s.flips(newChance(bias)) & 1
	return s, nil
}

// Read fills p, and never fails.
func (s *Simulator) Read(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		if s.left == 0 && len(rest) >= 8 {
			binary.BigEndian.PutUint64(rest, s.next())
			rest = rest[8:]
			continue
		}
		if s.left == 0 {
			binary.BigEndian.PutUint64(s.word[:], s.next())
			s.left = 8
		}
		n := copy(rest, s.word[8-s.left:])
		rest, s.left = rest[n:], s.left-n
	}
	return len(p), nil
}

// flips draws 64 independent flips. Each compares a random fraction with the
// chance, digit by digit, so that a random word settles half of those still open.
func (s *Simulator) flips(c chance) (heads uint64) {
	if c>>63 != 0 {
		return math.MaxUint64
	}
	random := s.random
	for digits, open := uint64(c)<<1, ^uint64(0); digits != 0 && open != 0; digits <<= 1 {
		settled := open & random.Uint64()
		heads |= settled & -(digits >> 63)
		open ^= settled
	}
	s.random = random
	return heads
}

func (s *Simulator) next() uint64 {
	word := s.flips(s.after[0])
	if s.after[0] == s.after[1] {
		return word
	}
	// Each flip is word XOR (follows AND the flip before it). Those steps compose,
	// so six doublings solve the whole chain.
	follows := word ^ s.flips(s.after[1])
	word ^= follows & (s.last << 63)
	for distance := 1; distance < 64; distance *= 2 {
		word ^= follows & (word >> distance)
		follows &= follows >> distance
	}
	s.last = word & 1
	return word
}
