package source

import (
	"bytes"
	"slices"
)

var separatorNames = map[byte]string{'\t': "tabs", ';': "semicolons", ',': "commas", '|': "bars", ' ': "spaces", ':': "colons", '=': "equals signs"}

// A cellKind says how much of a number a cell is.
type cellKind int

const (
	word   cellKind = iota
	stamp           // it starts with a number, as a time or a date does
	number          // or any other value
)

func (c cell) kind() cellKind {
	if _, ok := parseDecimal(c.value()); ok || isValue(c.value()) {
		return number
	} else if c.startsWithNumber() {
		return stamp
	}
	return word
}

type row struct {
	cells   []cell
	line    int64
	comment bool
}

// A shape is a prefix cut into rows, and those into what is above the values and the rest.
type shape struct {
	separator byte
	width     int
	above     []row // titles, comments and the header
	body      []row // only rows of the usual width
	header    []cell
}

// findShape returns the shape under the first separator that gives most rows
// one width above 1, or else that of a single column.
func findShape(text []byte, whole bool) *shape {
	text = bytes.TrimRight(bytes.TrimPrefix(text, []byte(byteOrderMark)), string(dosEndOfFile))
	// Commas also stand within numbers, and spaces within anything.
	for _, separator := range []byte("\t;,| :=") {
		if bytes.IndexByte(text, separator) < 0 {
			continue
		}
		rows := splitRows(text, separator, whole)
		width := usualWidth(rows)
		// These two count only in rows such as A0:512, and not in times or in hex.
		labelled := width == 2 && rows[len(rows)/2].cells[0].startsWithLetter()
		if width > 1 && (labelled || separator != ':' && separator != '=') {
			return newShape(rows, separator, width)
		}
	}
	return newShape(splitRows(text, ',', whole), ',', 1)
}

// splitRows leaves out blank rows, and one that is cut off.
func splitRows(text []byte, separator byte, whole bool) (rows []row) {
	for line := int64(0); len(text) > 0; line++ {
		r, rest := row{line: line}, text
		if trimmed := bytes.TrimLeft(text, " \t"); bytes.HasPrefix(trimmed, []byte("#")) {
			r.comment, text = true, trimmed[1:]
			rest = text[:lineLength(text)]
		}
		cells, length, complete := splitRow(nil, rest, separator)
		if !complete && !whole && !r.comment {
			break
		}
		if r.cells = cells; filled(cells) > 0 {
			rows = append(rows, r)
		}
		line += int64(bytes.Count(text[:length], []byte("\n")))
		_, text = cutLine(text[length:])
	}
	return rows
}

// usualWidth returns the width of most rows that have a value, or 0.
func usualWidth(rows []row) (usual int) {
	counts, withValues, all := map[int]int{}, 0, 0
	for _, r := range rows {
		if r.comment {
			continue
		}
		if all++; slices.ContainsFunc(r.cells, func(c cell) bool { return c.kind() > word }) {
			withValues++
			if counts[len(r.cells)]++; counts[len(r.cells)] >= counts[usual] {
				usual = len(r.cells)
			}
		}
	}
	if 2*counts[usual] <= withValues || 2*counts[usual] < all-maxTitles {
		return 0
	}
	return usual
}

func newShape(rows []row, separator byte, width int) *shape {
	s := &shape{separator: separator, width: width}
	first := s.firstRow(rows)
	if first < 0 {
		return s
	}
	s.above = rows[:first]
	for _, r := range rows[first:] {
		if s.fits(r) || len(s.body) == 0 {
			s.body = append(s.body, r)
		}
	}
	s.findHeader()
	return s
}

func (s *shape) fits(r row) bool { return !r.comment && len(r.cells) == s.width }

// firstRow returns where the body starts, or -1.
func (s *shape) firstRow(rows []row) int {
	first := s.firstTypicalRow(rows)
	if first < 0 {
		return -1
	}
	// Rows just before it that start with a number are damaged rows, not titles.
	for first > 0 && !rows[first-1].comment && isDamagedRow(rows[first-1], rows[first]) {
		first--
	}
	if first = s.countAbove(rows[:first]); isNumberedHeader(rows[first:]) {
		first++
	}
	return first
}

// countAbove returns how many of the rows before the typical ones are titles or
// names. One with a number that stands below the names is a damaged row instead.
func (s *shape) countAbove(rows []row) int {
	above := len(rows)
	for i, r := range slices.Backward(rows) {
		switch {
		case s.width == 1 || !s.fits(r) || isPandasHeader(r):
		case slices.ContainsFunc(r.cells, cell.isNumberOrFlips):
			above = i
		case filled(r.cells) == s.width:
			return above
		}
	}
	return len(rows)
}

// firstTypicalRow returns the first row that is as numeric as most, in every column, or -1.
func (s *shape) firstTypicalRow(rows []row) int {
	counts, fitting := make([][number + 1]int, s.width), 0
	for _, r := range rows {
		if s.fits(r) {
			fitting++
			for i, c := range r.cells {
				counts[i][c.kind()]++
			}
		}
	}
	isTypical := func(r row) bool {
		for i, c := range r.cells {
			if kind := c.kind(); kind < number && 2*counts[i][number] > fitting || kind == word && 2*counts[i][word] < fitting {
				return false
			}
		}
		return true
	}
	// A header such as "a,b" is no hex if the table has no letters below it.
	lastHex := int64(-1)
	for _, r := range rows {
		if !r.comment && slices.ContainsFunc(r.cells, cell.isHexWord) {
			lastHex = r.line
		}
	}
	isHexHeader := func(r row) bool { return r.line == lastHex && !slices.ContainsFunc(r.cells, cell.startsWithNumber) }
	return slices.IndexFunc(rows, func(r row) bool { return s.fits(r) && isTypical(r) && !isHexHeader(r) })
}

func (c cell) isNumberOrFlips() bool {
	_, ok := parseDecimal(c.value())
	return ok || len(c.text) > 0 && isFlipWords(c.text)
}

func (c cell) startsWithLetter() bool { return len(c.text) > 0 && is(c.text[0], letter) }

func (c cell) isHexWord() bool {
	return c.startsWithLetter() && isValue(c.text) && !isFlipWords(c.text)
}

func isDamagedRow(r, next row) bool {
	_, isNumber := parseDecimal(r.cells[0].value())
	return isNumber && next.cells[0].startsWithNumber() && (len(r.cells) == len(next.cells) || len(r.cells) > 1 && r.cells[1].kind() == number)
}

// isPandasHeader recognises the header that pandas writes for an index and unnamed columns.
func isPandasHeader(r row) bool {
	return len(r.cells) > 1 && len(r.cells[0].text) == 0 && string(r.cells[1].text) == "0"
}

// isNumberedHeader recognises a header that counts from 0 or 1, as that of pandas
// does. Three such cells are enough above flips, and four above anything.
func isNumberedHeader(rows []row) bool {
	start, _ := parseInteger(rows[0].cells[0].value())
	for i, c := range rows[0].cells {
		if v, ok := parseInteger(c.value()); !ok || v != start+int64(i) || start>>1 != 0 {
			return false
		}
	}
	width := len(rows[0].cells)
	return len(rows) > 1 && (width > 3 || width == 3 && !slices.ContainsFunc(rows[1:], func(r row) bool {
		return !r.comment && slices.ContainsFunc(r.cells, func(c cell) bool { return !resemblesFlips(c.value()) })
	}))
}

// isList reports whether text is a printed list, whose brackets would pass for
// parts of its outer cells.
func isList(text []byte) bool {
	lines, pure, bracketed := 0, 0, false
	for line, rest := cutLine(text); len(line)+len(rest) > 0; line, rest = cutLine(rest) {
		line, _, _ = bytes.Cut(line, []byte("#"))
		all := tokens(line)
		if len(all) == 0 {
			continue
		}
		if lines++; allValues(all) {
			pure++
		}
		bracketed = bracketed || bytes.ContainsAny(line, "[](){}") && isData(line, resemblesValue)
	}
	return bracketed && 2*pure >= lines
}

// findHeader takes the last row above the body that is as wide, or else a comment that is.
func (s *shape) findHeader() {
	for _, comments := range []bool{false, true} {
		for _, r := range slices.Backward(s.above) {
			if r.comment != comments {
				continue
			}
			switch n := len(r.cells); {
			case n == s.width && (filled(r.cells) > 1 || s.width == 1), n > s.width && s.separator != ' ' && filled(r.cells) == n && !comments:
				s.header = r.cells
				return
			case n == s.width-1 && n > 0 && !comments && r.cells[0].at > 0 && filled(r.cells) == n:
				// R names no column for its row numbers, and quotes the others.
				s.header = append([]cell{{}}, r.cells...)
				return
			}
			break
		}
	}
}
