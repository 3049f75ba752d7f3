package source

import (
	"bytes"
	"fmt"
)

// A table says which cells of a text hold its values.
type table struct {
	about     string
	separator byte
	width     int   // cells in a row
	firstLine int64 // of the rows, from 0
	titles    int
	columns   []int // those to read, or nil if the rows hold nothing but values
	// What a row must have in other columns, so that a message of the same
	// width is not taken for one.
	numbered []int
	labels   map[int]string
	survey   *survey // of the cells to read
}

// A cell is the text of one, without its quotes and outer spaces.
type cell struct {
	text []byte
	at   int
}

// splitRow appends the cells of the first row of text, and returns the row's
// length. If separator is a space, any run of blanks is one. The row is not
// complete if more text could lengthen it.
func splitRow(cells []cell, text []byte, separator byte) (_ []cell, length int, complete bool) {
	isBlank := func(c byte) bool { return c == ' ' || c == '\t' && separator != '\t' }
	ends := func(at int) bool { return at == len(text) || text[at] == '\n' || text[at] == '\r' }
	for at := 0; ; at++ {
		for at < len(text) && isBlank(text[at]) {
			at++
		}
		if separator == ' ' && (ends(at) || text[at] == '#') {
			at += lineLength(text[at:])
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
		c := cell{bytes.TrimRight(text[start:at], " \t"), start}
		if closed-start >= 2 && len(c.text) == closed-start && text[closed-1] == '"' {
			c = cell{bytes.TrimSpace(text[start+1 : closed-1]), start + 1}
		}
		if cells = append(cells, c); ends(at) {
			return cells, at, at < len(text)
		}
	}
}

// filled returns the number of cells up to the last that is not empty.
func filled(cells []cell) int {
	n := len(cells)
	for n > 0 && len(cells[n-1].text) == 0 {
		n--
	}
	return n
}

// value returns a cell without a comment, and with a decimal comma as a point.
func (c cell) value() []byte {
	text, _, _ := bytes.Cut(c.text, []byte("#"))
	if bytes.IndexByte(text, ',') >= 0 {
		text = bytes.ReplaceAll(text, []byte(","), []byte("."))
	}
	return bytes.TrimSpace(text)
}

// startsWithNumber is true of counts, times and dates.
func (c cell) startsWithNumber() bool {
	text := bytes.TrimLeft(c.text, "+-.[(")
	return len(text) > 0 && is(text[0], digit)
}

// A tableGrammar runs another grammar on some cells of each row.
type tableGrammar struct {
	grammar
	*table
	out    *sink
	single bool // a cell holds one sample
	cells  []cell
}

func (g *tableGrammar) scan(text []byte, final bool) (used int, f *fault) {
	var complete bool
	if g.cells, used, complete = splitRow(g.cells[:0], text, g.separator); !complete && !final {
		return 0, nil
	}
	cells := g.cells[:filled(g.cells)]
	if len(cells) == 0 || bytes.HasPrefix(cells[0].text, []byte("#")) {
		return used, nil
	}
	if f := g.checkShape(cells); f != nil {
		f.length = lineLength(text)
		return 0, f
	}
	for _, column := range g.columns {
		if column >= len(cells) {
			break // the last row of a block of flips may be short
		}
		if f := g.read(cells[column]); f != nil {
			return 0, f
		}
	}
	return used, nil
}

func (g *tableGrammar) checkShape(cells []cell) *fault {
	if first := g.columns[0]; first >= len(cells) || len(cells[first].value()) == 0 {
		return stray(0, fmt.Sprintf("has no value in column %d", first+1))
	}
	if len(cells) > g.width || g.separator == ' ' && len(cells) != g.width && len(g.columns) == 1 {
		return stray(0, fmt.Sprintf("has %s, where the table has %d", plural(len(cells), "cell"), g.width))
	}
	for _, column := range g.numbered {
		if column < len(cells) && !cells[column].startsWithNumber() {
			return stray(0, fmt.Sprintf("has no number in column %d, as the other rows do", column+1))
		}
	}
	for column, label := range g.labels {
		if column >= len(cells) || string(cells[column].text) != label {
			return stray(0, "is not labelled as the other rows are")
		}
	}
	return nil
}

func (g *tableGrammar) read(c cell) *fault {
	value, before := c.value(), g.out.Len()
	used, f := g.grammar.scan(value, true)
	if f == nil && (used < len(value) || g.single && g.out.Len()-before != g.out.width) {
		f = stray(0, "is not one value")
	}
	if f != nil {
		f.at, f.length = c.at, len(c.text)
	}
	return f
}
