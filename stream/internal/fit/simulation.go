package fit

import (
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

	counts counts
	fours  []fourChances
	above  []int32 // for each row, that of the bit four places higher
	drawn  kernel.Buffer
}

// fourChances has the chances of a head for four bits, the last in the lowest of its fields of 16 bits.
type fourChances uint64

// certain is the chance of a sure head. It leaves the top bit of a field to a comparison.
const certain = 1 << 15

// then returns the last three chances and one more.
func (f fourChances) then(c cell) fourChances {
	return f<<16 | fourChances(math.Round(certain*float64(c[1])/max(c.total(), 1)))
}

// draw returns four bits, which a number seeds.
func (f fourChances) draw(number int) uint64 {
	const tops, gather = 0x8000800080008000, 1<<45 | 1<<30 | 1<<15 | 1
	isHead := (uint64(f) + randomWord(number)&^tops) & tops
	return isHead * gather >> 60
}

// randomWord is a hash of a number. Unlike a generator's, its words need not wait for each other.
func randomWord(number int) uint64 {
	x := uint64(number+1) * 0x9e3779b97f4a7c15
	high, low := bits.Mul64(x, x^0xc2b2ae3d27d4eb4f)
	return high ^ low
}

// draw simulates a window that has so many heads.
func (m *simulation) draw(s *series, heads int) {
	m.drawn.Truncate(0)
	switch {
	case s.Width > 1:
		m.drawSamples(s)
	case s.Order == 0:
		m.resampleRows(s)
	case s.Lanes == 1 && s.hasLaneStrings():
		m.drawChain(s)
	default:
		m.drawFlips(s)
	}
	m.data = resized(m.data, len(s.data)+8)
	copy(m.data, m.drawn.Bytes())
	// The bits that have no context stay as they are.
	unknown := min(s.Order*s.Width*s.Lanes, s.n)
	copy(m.data, s.data[:unknown/8])

	tier := kernel.Active()
	drawnHeads := tier.Ones(m.data, s.n)
	m.surplus = float64(heads - drawnHeads)
	m.differing = float64(heads + drawnHeads - 2*tier.CommonOnes(s.data[:s.n/8], m.data))
}

// resampleRows serves flips in lanes, for which any other row of the input is a draw.
func (m *simulation) resampleRows(s *series) {
	const pieceBits = 512
	piece := (pieceBits/s.Lanes + 1) * s.Lanes
	for at := 0; at < s.n; at += piece {
		size := min(piece, s.n-at)
		starts := uint64((s.n-size)/s.Lanes + 1)
		from := int(randomWord(at)%starts) * s.Lanes
		m.drawn.Append(s.data, from, from+size)
	}
}

// drawChain serves one lane of a low order. Four states in a row are one short pattern.
func (m *simulation) drawChain(s *series) {
	m.counts.countContexts(s)
	length := s.Order + 3
	m.fours = resized(m.fours, 1<<length)
	for pattern := range m.fours {
		for shift := 3; shift >= 0; shift-- {
			m.fours[pattern] = m.fours[pattern].then(m.counts.cells[pattern>>shift%(1<<s.Order)])
		}
	}
	m.drawn.Append(s.data, 0, s.Order)
	fours, mask := m.fours, uint64(len(m.fours)-1)
	for at := s.Order; at < s.n; at += 32 {
		patterns := bits.RotateLeft64(kernel.Peek(s.data, at-s.Order), length)
		var word uint64
		for i := range 8 {
			word = word<<4 | fours[patterns&mask].draw(at+i)
			patterns = bits.RotateLeft64(patterns, 4)
		}
		m.drawn.Put(word, 32)
	}
	m.drawn.Truncate(s.n)
}

// chancesByRow gives each row the chances of the four bits that end with its own.
func (m *simulation) chancesByRow(s *series) {
	m.counts.countContexts(s)
	s.number()
	m.fours = resized(m.fours, len(s.parents))
	m.above = resized(m.above, len(s.parents))
	up := func(row int) int { return s.parents[row].row() }
	for row := noContext + 1; row < len(m.fours); row++ {
		m.fours[row] = m.fours[up(row)].then(m.counts.cells[row-1])
		m.above[row] = int32(up(up(up(up(row)))))
	}
}

// drawFlips serves any other model of flips. It leaves out up to three last ones, which no score can feel.
func (m *simulation) drawFlips(s *series) {
	m.chancesByRow(s)
	fours := m.fours
	for at := 0; at < s.n; at += 64 {
		var word uint64
		size := min(s.n-at, 64) &^ 3
		for i := at; i < at+size; i += 4 {
			leaves := (*[4]edge)(s.leaves[i:])
			chances := fours[leaves[0].row()]<<48 | fours[leaves[1].row()]<<32 | fours[leaves[2].row()]<<16 | fours[leaves[3].row()]
			word = word<<4 | chances.draw(i)
		}
		m.drawn.Put(word, size)
	}
}

// drawSamples draws each wide sample from its leaf up. Above its root, the chances are 0.
func (m *simulation) drawSamples(s *series) {
	m.chancesByRow(s)
	fours, above, width := m.fours, m.above, s.Width&63
	perWord := 64 / width
	for first := 0; first < len(s.leaves); first += perWord {
		leaves := s.leaves[first:min(first+perWord, len(s.leaves))]
		var word uint64
		for i, leaf := range leaves {
			word <<= width
			row := leaf.row()
			for low := 0; low < width; low += 4 {
				word |= fours[row].draw((first+i)*16+low) << (low & 63)
				row = int(above[row])
			}
		}
		m.drawn.Put(word, len(leaves)*width)
	}
}
