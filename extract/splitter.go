package extract

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// maxPlanes bounds the bits of a sample and of the state before it, together.
const maxPlanes = MaxStateBits + MaxWidth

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
	tier  kernel.Tier
	visit func(bitpack.Bits) // gets every sequence of two flips or more

	planes int
	ring   [][]byte // twice around
	memory []byte
	keys   int
	final  uint64 // the final state, its first key bit at the top

	words [maxPlanes]uint64 // the planes, once 64 samples or fewer are left
	short [8]byte
}

// prepare returns planes for n samples, for the caller to fill.
func (s *splitter) prepare(planes, n int) [][]byte {
	// Each division may round a half up to a whole word, and leaves a gap after it.
	size, places := wordBytes(n)+(8+kernel.DivideSlack)*(planes+1), planes+1
	// Divide asks for room for all of a plane after each half, hence one more.
	s.planes, s.memory, s.ring = planes, sized(s.memory, (places+1)*size), sized(s.ring, 2*places)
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

// leadsToFinal reports whether the half with this bit in a plane holds the final state.
func (s *splitter) leadsToFinal(holdsFinal bool, plane int, bit uint64) bool {
	return holdsFinal && s.final<<plane>>63 == bit
}

// long handles the n samples that start at byte at of each plane from plane on.
// ring starts where the first plane has moved to.
func (s *splitter) long(ring [][]byte, plane, at, n int, holdsFinal bool) {
	if n <= 64 {
		for i := plane; i < s.planes; i++ {
			s.words[i] = binary.BigEndian.Uint64(ring[i][at:])
		}
		s.word(plane, kernel.Top(n), holdsFinal)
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
		zerosAt += wordBytes(ones) + kernel.DivideSlack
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

// word handles the samples that members marks in s.words, which never move.
func (s *splitter) word(plane int, members uint64, holdsFinal bool) {
	for ; plane < s.planes; plane++ {
		if plane == s.keys && !holdsFinal {
			members &= members - 1
		}
		if members&(members-1) == 0 {
			return
		}
		w := s.words[plane]
		if plane >= s.keys {
			n := bits.OnesCount64(members)
			binary.BigEndian.PutUint64(s.short[:], s.tier.SelectWord(w, members)<<(64-n))
			s.visit(bitpack.Bits{Data: s.short[:], Len: n})
		}
		s.word(plane+1, members&^w, s.leadsToFinal(holdsFinal, plane, 0))
		members, holdsFinal = members&w, s.leadsToFinal(holdsFinal, plane, 1)
	}
}
