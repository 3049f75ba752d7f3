package source

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A column is what a prefix shows of one.
type column struct {
	number   int // from 0
	name     string
	cells    [][]byte
	values   bool // most cells are values
	flips    bool
	numeric  bool // most cells start with a number
	decimals bool // most cells are numbers, whole or not
	index    bool // it counts, or only rises or falls
	label    bool // it is one word throughout
	changes  int  // from one row to the next
}

func (s *shape) column(number int) *column {
	c := &column{number: number}
	if number < len(s.header) {
		c.name = columnName(s.header[number].text)
	}
	var values, flips, numeric int
	var numbers []float64
	for _, r := range s.body {
		if number >= len(r.cells) || len(r.cells[number].text) == 0 {
			continue
		}
		text := r.cells[number].value()
		if len(c.cells) > 0 && !bytes.Equal(text, c.cells[len(c.cells)-1]) {
			c.changes++
		}
		c.cells = append(c.cells, text)
		if isValue(text) {
			values++
		}
		if v, ok := parseInteger(text); isFlipWords(text) || len(bytes.Trim(text, "01")) == 0 || ok && v>>1 == 0 {
			flips++
		}
		if r.cells[number].startsWithNumber() {
			numeric++
		}
		if v, ok := parseDecimal(text); ok {
			numbers = append(numbers, v)
		}
	}
	most := func(n int) bool { return 4*n > 3*len(s.body) || n > 0 && n >= len(s.body)-1 }
	c.values, c.flips, c.numeric, c.decimals = most(values), most(flips) && 16*(values-flips) < values, most(numeric), most(len(numbers))
	// A label such as "adc" only happens to be hex.
	c.label = c.changes == 0 && len(c.cells) > 0 && (cell{text: c.cells[0]}).startsWithLetter() && !c.flips && s.width <= 3
	c.values = c.values && !c.label
	c.index = !c.flips && isIndex(numbers, s.header != nil)
	return c
}

// columnName reads a name that is not UTF-8 in the commonest legacy code page.
func columnName(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a character
	}
	return strings.ReplaceAll(string(text), `""`, `"`)
}

// isIndex reports whether numbers count, perhaps starting again now and then,
// or move one way for too long to be samples.
func isIndex(numbers []float64, named bool) bool {
	var ones, up, down int
	for i := 1; i < len(numbers); i++ {
		switch step := numbers[i] - numbers[i-1]; {
		case step == 1:
			ones, up = ones+1, up+1
		case step > 0:
			up++
		case step < 0:
			down++
		}
	}
	steps := len(numbers) - 1
	return (steps >= 3 || named && steps >= 1) && 4*ones > 3*steps || max(up, down) >= 10 && 32*min(up, down) <= max(up, down)
}

func (c *column) String() string {
	if c.name == "" {
		return strconv.Itoa(c.number + 1)
	}
	return fmt.Sprintf("%d %.40q", c.number+1, c.name)
}

func names(columns []*column) string {
	var all []string
	for _, c := range columns {
		all = append(all, c.String())
	}
	return listed(all)
}

// findTable returns the table that a prefix starts, or nil if it is none.
func findTable(text []byte, whole bool, o *options) (*table, error) {
	s := findShape(text, whole)
	if o.column == "" && (len(s.body) < 2 || isList(text)) {
		return nil, nil
	}
	if len(s.body) == 0 {
		return nil, refuse("the input has no rows of values to take a column from", "leave out --column")
	}
	all := make([]*column, s.width)
	for i := range all {
		all[i] = s.column(i)
	}
	pick := s.pickColumns
	if o.column != "" {
		pick = s.namedColumn
	}
	picked, err := pick(all, o)
	if len(picked) == 0 || err != nil {
		return nil, err
	}
	return s.table(all, picked, o.column != ""), nil
}

func (s *shape) namedColumn(all []*column, o *options) ([]*column, error) {
	var found []*column
	if number, err := strconv.Atoi(o.column); err == nil {
		if number >= 1 && number <= len(all) {
			found = all[number-1 : number]
		}
	} else {
		// A row of units may stand between the names and the values.
		headers := [][]cell{s.header}
		for _, r := range slices.Backward(s.above) {
			headers = append(headers, r.cells)
		}
		for i := 0; i < len(headers) && found == nil; i++ {
			for at, c := range headers[i] {
				if at < len(all) && len(headers[i]) >= len(all) && strings.EqualFold(columnName(c.text), o.column) {
					found = append(found, all[at])
				}
			}
		}
	}
	switch {
	case len(found) == 0:
		return nil, refuse(fmt.Sprintf("the table has no column %q; it has %s", o.column, names(all)), "give one of those to --column, by name or by number")
	case len(found) > 1:
		return nil, refuse("the columns "+names(found)+" share a name", "give a number to --column")
	}
	return found, s.refuseIndex(found[0], o)
}

// refuseIndex lets an index through only for its low bits, which in a clock's readings are jitter.
func (s *shape) refuseIndex(c *column, o *options) error {
	if !c.index || o.lowBits != 0 || len(s.body) < 8 {
		return nil
	}
	return refuse("column "+c.String()+" counts the rows or the time, and holds no samples",
		"give a column of samples, with --column if need be; for the jitter of a clock, add --low-bits")
}

// pickColumns returns the columns that hold the values, if there is no doubt
// about them, or nil if the text needs no table.
func (s *shape) pickColumns(all []*column, o *options) ([]*column, error) {
	var data []*column
	others, values, flips := 0, 0, 0
	for _, c := range all {
		switch {
		case len(c.cells) == 0:
		case c.index || !c.values && !c.decimals:
			others++
		default:
			if data = append(data, c); c.values {
				values++
			}
			if c.flips {
				flips++
			}
		}
	}
	if i := slices.IndexFunc(all, func(c *column) bool { return c.index }); i >= 0 && len(data) == 0 {
		return nil, s.refuseIndex(all[i], o)
	}
	doubtful := s.hasStillColumn(data)
	switch {
	case s.width == 1, values == 0 && (len(data) != 1 || others == 0), s.header == nil && others == 0 && !doubtful:
		return nil, nil
	case s.separator == ' ' && s.header == nil && len(data) == 1 && data[0].changes == 0:
		return nil, nil // sentences that happen to be alike
	case len(data) == 1, flips == len(data) && !doubtful && (others == 0 || shareAStem(data)):
		return data, nil
	}
	hint := "name one with --column, such as --column " + strconv.Itoa(data[len(data)-1].number+1)
	if others == 0 {
		hint += ", or read them all in order with --from ints or bits"
	}
	return nil, refuse("the table has several columns that could hold the samples: "+names(data), hint)
}

// hasStillColumn reports whether one of a few columns changes far less than
// another, as a channel's number or the digits after a decimal comma do.
func (s *shape) hasStillColumn(columns []*column) bool {
	if len(columns) < 2 || len(columns) > 3 || len(s.body) < 6 {
		return false
	}
	byChanges := func(a, b *column) int { return a.changes - b.changes }
	return 8*slices.MinFunc(columns, byChanges).changes < slices.MaxFunc(columns, byChanges).changes
}

// shareAStem reports whether names differ only in their digits, as q0 and q1 do.
func shareAStem(columns []*column) bool {
	stem := func(c *column) string { return strings.Trim(c.name, "0123456789") }
	return !slices.ContainsFunc(columns, func(c *column) bool { return stem(c) != stem(columns[0]) })
}

func (s *shape) table(all, picked []*column, named bool) *table {
	t := &table{
		separator: s.separator, width: max(s.width, len(s.header)), firstLine: s.body[0].line,
		labels: map[int]string{}, survey: &survey{lengths: map[int]int{}},
	}
	for _, r := range s.above {
		if !r.comment && (len(s.header) == 0 || &r.cells[len(r.cells)-1] != &s.header[len(s.header)-1]) {
			t.titles++
		}
	}
	plain := !named
	for _, c := range all {
		switch {
		case slices.Contains(picked, c):
			t.columns = append(t.columns, c.number)
			for _, text := range c.cells {
				if len(text) > 0 && resemblesValue(text) {
					t.survey.add(text)
				}
			}
			continue
		case len(c.cells) == 0:
			continue
		case c.index || c.numeric && !c.values && !c.decimals:
			t.numbered = append(t.numbered, c.number)
		case s.header == nil && !named && (c.label || !bytes.ContainsAny(c.cells[0], "0123456789")):
			t.labels[c.number] = string(s.body[0].cells[min(c.number, len(s.body[0].cells)-1)].text)
		}
		plain = false
	}
	noun := "column "
	if len(picked) > 1 {
		noun = "columns "
	}
	t.about = noun + names(picked) + " of a table with " + separatorNames[s.separator]
	if plain {
		t.columns, t.about = nil, "in rows under a header"
	}
	return t
}
