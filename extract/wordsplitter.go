package extract

import (
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// maxPlanes bounds the bits of a sample and of the state before it, together.
const maxPlanes = MaxStateBits + MaxWidth

// A wordSplitter takes over from a splitter once 64 samples or fewer are left.
// Each plane is then a word, which never moves: a mask marks the members of a half.
type wordSplitter struct {
	tier      kernel.Tier
	visitWord func(flips uint64, n int) // gets every sequence of two flips or more, at the low end

	planes int
	words  [maxPlanes]uint64
	keys   int    // how many planes are the state
	final  uint64 // the final state, its first key bit at the top
}

// leadsToFinal reports whether the half with this bit in a plane holds the final state.
func (s *wordSplitter) leadsToFinal(holdsFinal bool, plane int, bit uint64) bool {
	return holdsFinal && s.final<<plane>>63 == bit
}

func severalIn(members uint64) bool { return members&(members-1) != 0 }

// states handles the samples that members marks, from a plane of the key on.
func (s *wordSplitter) states(plane int, members uint64, holdsFinal bool) {
	for ; plane < s.keys && severalIn(members); plane++ {
		w := s.words[plane]
		s.states(plane+1, members&^w, s.leadsToFinal(holdsFinal, plane, 0))
		members, holdsFinal = members&w, s.leadsToFinal(holdsFinal, plane, 1)
	}
	if plane == s.keys && !holdsFinal {
		members &= members - 1
	}
	s.values(plane, members)
}

// values handles the samples that members marks, from a plane after the key on.
func (s *wordSplitter) values(plane int, members uint64) {
	for ; severalIn(members); plane++ {
		w := s.words[plane]
		s.visitWord(s.tier.SelectWord(w, members), bits.OnesCount64(members))
		if plane == s.planes-1 {
			return
		}
		if zeros := members &^ w; severalIn(zeros) {
			s.values(plane+1, zeros)
		}
		members &= w
	}
}
