package fit

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// A simulation is a window as the model expects it. Each bit is drawn with the
// bias of the context that the input's own bit has.
type simulation struct {
	data      []byte
	differing float64 // the bits in which it differs from the input
	surplus   float64 // of heads in the input over its own

	counts  counts
	chances []uint32 // of a head for each edge's context, out of 2^chanceBits
	drawn   kernel.Buffer
}

// chanceBits lets one random word draw four bits.
const chanceBits = 16

// draw simulates a window that has so many heads.
func (m *simulation) draw(s *series, heads int) {
	m.counts.countContexts(s)
	m.chances = resized(m.chances, 2*len(s.parents))
	for context, c := range m.counts.cells {
		chance := uint32(math.Round(float64(c[1]) / c.total() * (1 << chanceBits)))
		m.chances[2*(context+1)] = chance
		m.chances[2*(context+1)+1] = chance
	}
	m.data = resized(m.data, len(s.data)+8)
	if s.Width == 1 {
		m.drawFlips(s.leaves)
	} else {
		m.drawSamples(s)
	}
	// The bits that have no context stay as they are.
	unknown := min(s.Order*s.Width*s.Lanes, s.n)
	copy(m.data, s.data[:unknown/8])

	tier := kernel.Active()
	drawnHeads := tier.Ones(m.data, s.n)
	m.surplus = float64(heads - drawnHeads)
	m.differing = float64(heads + drawnHeads - 2*tier.CommonOnes(s.data[:s.n/8], m.data))
}

// drawFlips leaves up to three last flips as tails, which no score can feel.
func (m *simulation) drawFlips(leaves []edge) {
	chances := m.chances
	for at := 0; at < len(leaves); at += 64 {
		var word uint64
		size := min(len(leaves)-at, 64) &^ 3
		for i := at; i < at+size; i += 4 {
			four, random := (*[4]edge)(leaves[i:]), randomWord(i)
			word = word<<1 | drawBit(random, chances[four[0]])
			word = word<<1 | drawBit(random>>16, chances[four[1]])
			word = word<<1 | drawBit(random>>32, chances[four[2]])
			word = word<<1 | drawBit(random>>48, chances[four[3]])
		}
		binary.BigEndian.PutUint64(m.data[at/8:], word<<(64-size))
	}
}

// drawSamples draws the bits of each sample from its leaf up, and so the lowest first.
func (m *simulation) drawSamples(s *series) {
	chances, parents, width := m.chances, s.parents, s.Width
	m.drawn.Truncate(0)
	perWord := 64 / width
	for first := 0; first < len(s.leaves); first += perWord {
		leaves := s.leaves[first:min(first+perWord, len(s.leaves))]
		var word uint64
		for i := len(leaves) - 1; i >= 0; i-- {
			at := leaves[i]
			for bit := range width {
				word = word>>1 | drawBit(randomWord((first+i)*width+bit), chances[at])<<63
				at = parents[at.row()]
			}
		}
		size := len(leaves) * width
		m.drawn.Put(word>>(64-size), size)
	}
	copy(m.data, m.drawn.Bytes())
}

// drawBit compares the low bits of a random word with a chance, by the sign of their difference and with no branch.
func drawBit(random uint64, chance uint32) uint64 {
	return uint64((uint32(uint16(random)) - chance) >> 31)
}

// randomWord is a hash of a number. Unlike a generator's, its words need not wait for each other.
func randomWord(number int) uint64 {
	x := uint64(number+1) * 0x9e3779b97f4a7c15
	high, low := bits.Mul64(x, x^0xc2b2ae3d27d4eb4f)
	return high ^ low
}
