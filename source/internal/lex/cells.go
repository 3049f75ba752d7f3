package lex

import "bytes"

// A Cell is the text of one, without its quotes and outer spaces.
type Cell struct {
	Text []byte
	At   int // in its row
}

// SplitRow appends the cells of the first row of text, and returns the row's
// length. If separator is a space, any run of blanks is one. The row is not
// complete if more text could lengthen it.
func SplitRow(cells []Cell, text []byte, separator byte) (_ []Cell, length int, complete bool) {
	isBlank := func(c byte) bool { return c == ' ' || c == '\t' && separator != '\t' }
	ends := func(at int) bool { return at == len(text) || text[at] == '\n' || text[at] == '\r' }
	for at := 0; ; at++ {
		for at < len(text) && isBlank(text[at]) {
			at++
		}
		if separator == ' ' && (ends(at) || text[at] == '#') {
			at += LineLength(text[at:])
			return cells, at, at < len(text)
		}
		start, closed := at, at
		if at < len(text) && text[at] == '"' {
			// A doubled quote closes and opens again, so counting them is enough.
			for quoted := true; at+1 < len(text) && (quoted || text[at+1] == '"'); {
				at++
				quoted = quoted != (text[at] == '"')
			}
			at++
			closed = at
		}
		for !ends(at) && text[at] != separator && (separator != ' ' || !isBlank(text[at])) {
			at++
		}
		end := at
		for end > start && Is(text[end-1], Blank) {
			end--
		}
		c := Cell{text[start:end], start}
		if closed-start >= 2 && end == closed && text[closed-1] == '"' {
			c = Cell{bytes.TrimSpace(text[start+1 : closed-1]), start + 1}
		}
		cells = append(cells, c)
		if ends(at) {
			return cells, at, at < len(text)
		}
	}
}

// Value returns a cell without a comment, and with a decimal comma as a point.
func (c Cell) Value() []byte {
	if All(c.Text, Digit) {
		return c.Text
	}
	text, _, _ := bytes.Cut(c.Text, []byte("#"))
	return bytes.TrimSpace(WithPoint(text))
}

// StartsWithNumber is true of counts, times and dates.
func (c Cell) StartsWithNumber() bool {
	for _, b := range bytes.TrimPrefix(c.Text, []byte(MinusSign)) {
		if b != '+' && b != '-' && b != '.' && b != '[' && b != '(' {
			return Is(b, Digit)
		}
	}
	return false
}

// StartsWithLetter is true of names and labels.
func (c Cell) StartsWithLetter() bool { return len(c.Text) > 0 && Is(c.Text[0], Letter) }
