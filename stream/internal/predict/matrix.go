package predict

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
)

// stripColumns is the number of columns that are cleared at once. It divides a word.
const stripColumns = 4

// A matrix is the memory for Gaussian elimination, by the method of four Russians:
// with a table of all sums of a strip's pivots, one addition clears that strip in a row.
type matrix struct {
	words  []uint64
	pivots []row // for each column, the row that starts there, or nil
	rest   []row // the rows that are no pivots yet
	sums   [1 << stripColumns]paddedRow
}

// A paddedRow has room for the longest row.
type paddedRow [2*longestRecordBits/64 + 1]uint64

// eliminate brings the first rows to echelon form, and returns how many bits of a record have no pivot.
func (m *matrix) eliminate(flips bitpack.Bits, shape recordShape) (ruled int) {
	size, columns := shape.rowWords(), shape.span()+1
	m.words = append(m.words[:0], make([]uint64, (columns+spareRows)*size)...)
	m.pivots = append(m.pivots[:0], make([]row, columns)...)
	m.rest = m.rest[:0]
	for number := range columns + spareRows {
		r := row(m.words[number*size:][:size])
		shape.load(r, flips, number)
		m.rest = append(m.rest, r)
	}
	for first := 0; first < columns; first += stripColumns {
		m.clearStrip(first, size)
	}
	for _, pivot := range m.pivots[shape.lead+1:] {
		if pivot == nil {
			ruled++
		}
	}
	return ruled
}

// clearStrip finds the pivots of the columns from first on, and clears those in the other rows.
func (m *matrix) clearStrip(first, size int) {
	word, shift := first/64, 64-stripColumns-first%64
	strip := func(r row) uint64 { return r[word] >> (shift & 63) % (1 << stripColumns) }
	spanned := uint64(1) // has a bit for each strip that some sum of the pivots has
	for i := 0; i < len(m.rest); {
		r := m.rest[i]
		if spanned>>strip(r)&1 == 1 {
			addRow(r[word:], m.sums[strip(r)][word:size])
			i++
			continue
		}
		// The least strip that the row can be brought to starts at a column that has no pivot yet.
		own, least := strip(r), uint64(0)
		for others := spanned; others != 0; others &= others - 1 {
			other := uint64(bits.TrailingZeros64(others))
			sum := m.sums[own^other][word:size]
			copy(sum, r[word:])
			addRow(sum, m.sums[other][word:size])
			spanned |= 1 << (own ^ other)
			if own^other < own^least {
				least = other
			}
		}
		addRow(r[word:], m.sums[least][word:size])
		m.pivots[first+stripColumns-bits.Len64(strip(r))] = r
		m.rest[i] = m.rest[len(m.rest)-1]
		m.rest = m.rest[:len(m.rest)-1]
	}
}

func addRow(to, from row) {
	to = to[:len(from)]
	for i, word := range from {
		to[i] ^= word
	}
}

// rules returns one for each bit of a record that has no pivot, by back substitution.
func (m *matrix) rules(shape recordShape) (rules []parityRule) {
	for last := shape.lead + 1; last < len(m.pivots); last++ {
		if m.pivots[last] != nil {
			continue
		}
		rule := parityRule{columns: make(row, shape.rowWords()), last: last}
		rule.columns.set(last)
		for column := last - 1; column >= 0; column-- {
			if pivot := m.pivots[column]; pivot != nil && rule.isBrokenBy(pivot) {
				rule.columns.set(column)
			}
		}
		rules = append(rules, rule)
	}
	return rules
}
