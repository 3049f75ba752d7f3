package sniff

import (
	"bytes"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
)

// A shape is a dialect whose rows are parted into what is above the values and the rest.
type shape struct {
	dialect
	above    []row // titles, comments and the header
	body     []row // only rows of the usual width
	header   *row
	numbered bool  // the header only numbers the columns
	damaged  []row // rows of data among those above
	// kinds counts those of the cells of each column, in so many rows that fit.
	kinds   [][number + 1]int
	fitting int
}

func findShape(d dialect) *shape {
	s := &shape{dialect: d, kinds: make([][number + 1]int, d.width)}
	for _, r := range d.rows {
		if s.fits(r) {
			s.fitting++
			for i, c := range r.cells {
				s.kinds[i][c.kind()]++
			}
		}
	}
	first := s.firstRow()
	if first < 0 {
		return s
	}
	s.above, s.body = d.rows[:first], make([]row, 0, len(d.rows)-first)
	for _, r := range d.rows[first:] {
		if s.fits(r) || len(s.body) == 0 {
			s.body = append(s.body, r)
		}
	}
	for len(s.above) > 0 && s.lacksAValue(s.above[len(s.above)-1]) {
		s.above, s.damaged = s.above[:len(s.above)-1], append(s.damaged, s.above[len(s.above)-1])
	}
	s.findHeader()
	return s
}

func (s *shape) fits(r row) bool { return !r.comment && len(r.cells) == s.width }

// isUsually reports whether most cells of a column are of a kind.
func (s *shape) isUsually(column int, kind cellKind) bool { return 2*s.kinds[column][kind] > s.fitting }

// firstRow returns where the body starts, or -1.
func (s *shape) firstRow() int {
	first := s.firstTypicalRow()
	if first < 0 {
		return -1
	}
	// Rows just before it that start with a number are damaged rows, not titles.
	for first > 0 && !s.rows[first-1].comment && isDamagedRow(s.rows[first-1], s.rows[first]) {
		first--
	}
	first = s.countAbove(s.rows[:first])
	s.numbered = isNumberedHeader(s.rows[first:])
	if s.numbered {
		first++
	}
	return first
}

// firstTypicalRow returns the first row that is as numeric as most, in every column, or -1.
func (s *shape) firstTypicalRow() int {
	isTypical := func(r row) bool {
		for i, c := range r.cells {
			if kind := c.kind(); kind < number && s.isUsually(i, number) || kind == word && 2*s.kinds[i][word] < s.fitting {
				return false
			}
		}
		return true
	}
	// A header such as "a,b" is no hex if the table has no letters below it.
	lastHex := -1
	for _, r := range s.rows {
		if !r.comment && slices.ContainsFunc(r.cells, cell.isHexWord) {
			lastHex = r.line
		}
	}
	isHexHeader := func(r row) bool { return r.line == lastHex && !slices.ContainsFunc(r.cells, cell.StartsWithNumber) }
	return slices.IndexFunc(s.rows, func(r row) bool { return s.fits(r) && isTypical(r) && !isHexHeader(r) })
}

// countAbove returns how many of the rows before the typical ones are titles or
// names. One with a number that stands below the names is a damaged row instead.
func (s *shape) countAbove(rows []row) int {
	above := len(rows)
	for i, r := range slices.Backward(rows) {
		switch {
		case s.width == 1 || !s.fits(r) || isPandasHeader(r):
		case slices.ContainsFunc(r.cells, func(c cell) bool { return c.class.Has(lex.Decimal | lex.FlipWords) }):
			above = i
		case r.filled() == s.width:
			return above
		}
	}
	return len(rows)
}

// lacksAValue recognises a row of data that would pass for names: it has a word
// such as NaN for a number, or a date where the others have theirs.
func (s *shape) lacksAValue(r row) bool {
	if !s.fits(r) {
		return false
	}
	for i, c := range r.cells {
		if s.isUsually(i, number) && lex.IsMissing(c.Text) || s.isUsually(i, stamp) && c.kind() == stamp && s.isLikeBody(r) {
			return true
		}
	}
	return false
}

// headerIsHalfNumbers reports whether the header may be a damaged first row instead.
func (s *shape) headerIsHalfNumbers() bool {
	if s.header == nil || s.header.comment || s.numbered || isPandasHeader(*s.header) {
		return false
	}
	numbers := 0
	for i, c := range s.header.cells[:min(len(s.header.cells), s.width)] {
		if c.class.Has(lex.Decimal) && s.isUsually(i, number) {
			numbers++
		} else if c.kind() == stamp && i < len(s.body[0].cells) && s.body[0].cells[i].StartsWithLetter() {
			return false // a date above labels
		}
	}
	return 2*numbers >= s.width
}

// isLikeBody reports whether a row starts with a number wherever the others start with a date.
func (s *shape) isLikeBody(r row) bool {
	for i, c := range r.cells {
		if s.isUsually(i, stamp) != (c.kind() == stamp) {
			return false
		}
	}
	return true
}

func (c cell) isHexWord() bool {
	return c.StartsWithLetter() && c.class.Has(lex.HexDigits) && !c.class.Has(lex.FlipWords)
}

func isDamagedRow(r, next row) bool {
	sameStart := r.cells[0].class.Has(lex.Decimal) && next.cells[0].StartsWithNumber()
	return sameStart && (len(r.cells) == len(next.cells) || len(r.cells) > 1 && r.cells[1].kind() == number)
}

// isPandasHeader recognises the header that pandas writes for an index and unnamed columns.
func isPandasHeader(r row) bool {
	return len(r.cells) > 1 && len(r.cells[0].Text) == 0 && string(r.cells[1].Text) == "0"
}

// numbersColumns reports whether a row counts from 0 or 1, as a header of pandas does.
func numbersColumns(r row) bool {
	start := uint64(0)
	for i, c := range r.cells[:r.filled()] {
		n, ok := lex.ParseDecimal(c.Value())
		v, whole := n.Scaled(0)
		if i == 0 {
			start = v
		}
		if !ok || !whole || n.Negative || start > 1 || v != start+uint64(i) {
			return false
		}
	}
	return true
}

// isNumberedHeader takes four cells that count for a header above anything, and
// three above flips.
func isNumberedHeader(rows []row) bool {
	width := rows[0].filled()
	if len(rows) < 2 || width < 3 || !numbersColumns(rows[0]) {
		return false
	}
	hasOtherThanFlips := func(r row) bool {
		return !r.comment && slices.ContainsFunc(r.cells, func(c cell) bool { return !lex.ResemblesFlips(c.Value()) })
	}
	return width > 3 || !slices.ContainsFunc(rows[1:], hasOtherThanFlips)
}

// findHeader takes the last row above the body that is as wide, or else a comment that is.
func (s *shape) findHeader() {
	for _, comments := range []bool{false, true} {
		for i, r := range slices.Backward(s.above) {
			if r.comment != comments {
				continue
			}
			n, full := len(r.cells), r.filled() == len(r.cells) && !comments
			switch {
			case n == s.width && (r.filled() > 1 || s.width == 1), n > s.width && s.separator.mark != ' ' && full:
				s.header = &s.above[i]
				return
			case n == s.width-1 && full && r.cells[0].At > 0:
				// R names no column for its row numbers, and quotes the others.
				s.header = &row{cells: append([]cell{{}}, r.cells...), line: r.line}
				return
			}
			break
		}
	}
}

// isHeaderAlone reports a whole text whose one line names some columns. Names such
// as "a,b,c" or "A0,A1" only happen to be hex.
func isHeaderAlone(d *document) bool {
	lines := slices.DeleteFunc(slices.Clone(d.lines), func(l line) bool { return l.tokens == 0 })
	if !d.whole || len(lines) != 1 {
		return false
	}
	names := lex.Tokens(lines[0].text)
	isEnded := bytes.ContainsAny(d.text[len(d.text)-1:], "\r\n")
	if len(names) == 1 && !isEnded {
		return false
	}
	areFlips, areBytes, areNumbered := true, true, len(names) > 1
	for i, name := range names {
		if !(lex.Cell{Text: name}).StartsWithLetter() || len(name) > longestName {
			return false
		}
		areFlips = areFlips && lex.IsFlipWords(name)
		areBytes = areBytes && lex.All(name, lex.HexDigit) && len(name)%2 == 0
		areNumbered = areNumbered && name[0] == names[0][0] && int(name[len(name)-1]-names[0][len(names[0])-1]) == i
	}
	return !areFlips && (!areBytes || areNumbered)
}

// longestName is the length beyond which a word is no name of a column, and may be a run of values.
const longestName = 15
