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
	// panels has the rows that are no pivots yet, with a slice for each of their words.
	panels [longestRowWords][]uint64
	// sums has, for each word, that of the sum of the pivots that has some strip.
	sums   [longestRowWords][1 << stripColumns]uint64
	pivots []row    // for each column, the row that starts there, or nil
	words  []uint64 // of the pivots
}

const longestRowWords = 2*longestRecordBits/64 + 1

// eliminate brings the first rows to echelon form, and returns how many bits of a record have no pivot.
func (m *matrix) eliminate(flips bitpack.Bits, shape recordShape) (ruled int) {
	size, columns := shape.rowWords(), shape.span()+1
	m.words = append(m.words[:0], make([]uint64, columns*size)...)
	m.pivots = append(m.pivots[:0], make([]row, columns)...)
	for w := range size {
		m.panels[w] = m.panels[w][:0]
	}
	r := make(row, size)
	for number := range columns + spareRows {
		shape.load(r, flips, number)
		for w, word := range r {
			m.panels[w] = append(m.panels[w], word)
		}
	}
	for first := 0; first < columns; first += stripColumns {
		m.takePivots(first, size)
		m.clearStrip(first, size)
	}
	for _, pivot := range m.pivots[shape.lead+1:] {
		if pivot == nil {
			ruled++
		}
	}
	return ruled
}

// stripOf returns the columns of a word from first on. Those before them are clear.
func stripOf(word uint64, first int) uint64 {
	return word >> ((64 - stripColumns - first) & 63) % (1 << stripColumns)
}

// takePivots moves out rows until their sums have every strip that the others have.
func (m *matrix) takePivots(first, size int) {
	const all = 1<<(1<<stripColumns) - 1
	word := first / 64
	spanned := uint64(1) // has a bit for each strip that some sum has
	for i := len(m.panels[word]) - 1; i >= 0 && spanned != all; i-- {
		own := stripOf(m.panels[word][i], first)
		if spanned>>own&1 == 1 {
			continue
		}
		least := own // of the new strips, which starts at a column that has no pivot yet
		for others := spanned; others != 0; others &= others - 1 {
			other := uint64(bits.TrailingZeros64(others))
			for w := word; w < size; w++ {
				m.sums[w][own^other] = m.sums[w][other] ^ m.panels[w][i]
			}
			spanned |= 1 << (own ^ other)
			least = min(least, own^other)
		}

		column := first + stripColumns - bits.Len64(least)
		pivot := row(m.words[column*size:][:size])
		m.pivots[column] = pivot
		for w := word; w < size; w++ {
			pivot[w] = m.sums[w][least]
			panel := m.panels[w]
			panel[i] = panel[len(panel)-1]
			m.panels[w] = panel[:len(panel)-1]
		}
	}
}

// clearStrip adds to each row the sum that has its strip. The word with that strip goes last.
func (m *matrix) clearStrip(first, size int) {
	for w := size - 1; w >= first/64; w-- {
		addSums(m.panels[w], m.panels[first/64], &m.sums[w], first)
	}
}

// addSums keeps to registers only while it stands alone.
//
//go:noinline
func addSums(panel, strips []uint64, sums *[1 << stripColumns]uint64, first int) {
	panel = panel[:len(strips)]
	for i, word := range strips {
		panel[i] ^= sums[stripOf(word, first)]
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
