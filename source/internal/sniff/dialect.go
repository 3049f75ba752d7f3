package sniff

import (
	"bytes"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
)

// A table is sniffed in three phases: this file finds its separator and width,
// header.go where its body starts, and table.go the columns to read.

// A separator is a candidate for that of a table.
type separator struct {
	mark byte
	name string
	// needsLabel is set for marks that count only in rows such as A0:512, and not
	// in times or in hex.
	needsLabel bool
}

// separators has commas and spaces late, as they also stand within cells.
var separators = []separator{
	{mark: '\t', name: "tabs"}, {mark: ';', name: "semicolons"}, {mark: ',', name: "commas"}, {mark: '|', name: "bars"},
	{mark: ' ', name: "spaces"}, {':', "colons", true}, {'=', "equals signs", true},
}

// A cellKind says how much of a number a cell is.
type cellKind uint8

const (
	word   cellKind = iota
	stamp           // it starts with a number, as a time or a date does
	number          // or any other value
)

type cell struct {
	lex.Cell
	class lex.Class // of its value
}

func (c cell) kind() cellKind {
	if c.class.Has(lex.Value | lex.Decimal) {
		return number
	} else if c.StartsWithNumber() {
		return stamp
	}
	return word
}

type row struct {
	cells   []cell
	line    int
	comment bool
}

// filled returns the number of cells up to the last that is not empty.
func (r row) filled() int {
	n := len(r.cells)
	for n > 0 && len(r.cells[n-1].Text) == 0 {
		n--
	}
	return n
}

// A dialect is a prefix cut into rows.
type dialect struct {
	separator separator
	width     int
	rows      []row
}

// findDialect takes the first separator that gives most rows one width above 1,
// or else a single column.
func findDialect(d *document) dialect {
	text := bytes.TrimRight(d.text, string(lex.DOSEndOfFile))
	for _, s := range separators {
		if bytes.IndexByte(text, s.mark) < 0 {
			continue
		}
		rows := splitRows(text, s.mark, d)
		width := usualWidth(rows)
		if width > 1 && (!s.needsLabel || width == 2 && rows[len(rows)/2].cells[0].StartsWithLetter()) {
			return dialect{s, width, rows}
		}
	}
	return dialect{separators[2], 1, splitRows(text, ',', d)}
}

// splitRows leaves out blank rows, and one that is cut off.
func splitRows(text []byte, separator byte, d *document) []row {
	rows, cells := make([]row, 0, len(d.lines)), make([]cell, 0, len(d.lines))
	var split []lex.Cell
	for line := 0; len(text) > 0; line++ {
		r, rest := row{line: line}, text
		if trimmed := text[lex.Span(text, lex.Blank):]; len(trimmed) > 0 && trimmed[0] == '#' {
			r.comment, text = true, trimmed[1:]
			rest = text[:lex.LineLength(text)]
		}
		var length int
		var complete bool
		split, length, complete = lex.SplitRow(split[:0], rest, separator)
		if !complete && !d.whole && !r.comment {
			break
		}
		if cap(cells)-len(cells) < len(split) {
			cells = make([]cell, 0, max(cap(cells), len(split)))
		}
		for _, c := range split {
			cells = append(cells, cell{c, lex.Classify(c.Value())})
		}
		r.cells = slices.Clip(cells[len(cells)-len(split):])
		if r.filled() > 0 {
			rows = append(rows, r)
		}
		line += bytes.Count(text[:length], []byte("\n"))
		_, text = lex.CutLine(text[length:])
	}
	return rows
}

// usualWidth returns the width of most rows that have a value, or 0.
func usualWidth(rows []row) (usual int) {
	counts := map[int]int{}
	var withValues, all int
	for _, r := range rows {
		if r.comment {
			continue
		}
		all++
		if slices.ContainsFunc(r.cells, func(c cell) bool { return c.kind() > word }) {
			withValues++
			counts[len(r.cells)]++
			if counts[len(r.cells)] >= counts[usual] {
				usual = len(r.cells)
			}
		}
	}
	if 2*counts[usual] <= withValues || 2*counts[usual] < all-lex.MaxTitles {
		return 0
	}
	return usual
}

// isPrintedList reports whether the text is a list whose brackets would pass for
// parts of its outer cells.
func isPrintedList(d *document) bool {
	if !bytes.ContainsAny(d.text, "[](){}") {
		return false
	}
	var lines, pure int
	bracketed := false
	for _, l := range d.lines {
		text, _, _ := bytes.Cut(l.text, []byte("#"))
		if l.tokens == 0 {
			continue
		}
		isOther := func(token []byte) bool { return !lex.Classify(token).Has(lex.Value | lex.Decimal) }
		lines++
		if l.hasValues && !slices.ContainsFunc(lex.Tokens(text), isOther) {
			pure++
		}
		bracketed = bracketed || bytes.ContainsAny(text, "[](){}") && lex.IsData(text, lex.ResemblesValue)
	}
	return bracketed && 2*pure >= lines
}

var thousands = compiled(`^"?-?[1-9]\d?([,' ]\d{3})+"?$`)

// hasThousands reports whether nine in ten lines with several numbers could each
// be one number with its thousands set apart.
func hasThousands(d *document) bool {
	grouped, several := 0, 0
	for _, l := range d.lines {
		if first, _ := lex.CutToken(l.text); l.tokens > 1 && !l.cut && lex.Classify(first).Has(lex.Value) {
			several++
			if len(first) <= len("-99") && thousands().Match(bytes.TrimSpace(l.text)) {
				grouped++
			}
		}
	}
	return grouped > 0 && 10*grouped >= 9*several
}
