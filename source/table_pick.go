package source

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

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
