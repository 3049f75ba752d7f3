package sniff

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A log is the lines of a document that have key:value fields.
type log struct {
	lines  int // that have some
	keys   []*key
	byName map[string]*key
	// leads has the last token before the first key of each line.
	leads column
}

type key struct {
	column
	fields []lex.Field
	unit   string
}

// often is how many lines there are, at most, for each that has a key of the log.
// Rarer keys belong to messages.
const often = 8

func findFields(d *document, req plan.Request) (*finding, error) {
	if !bytes.ContainsAny(d.text, ":=") {
		return nil, nil
	}
	l := readLog(d)
	if l == nil {
		return nil, nil
	}
	var all []*column
	for _, k := range l.keys {
		all = append(all, &k.column)
	}
	var picked []*column
	var err error
	if req.Column != "" {
		picked, err = l.named(all, req)
	} else {
		picked, err = l.choose(all, req)
	}
	if len(picked) == 0 || err != nil {
		return nil, err
	}
	f := l.finding(d, picked)
	f.takeClock(picked, req)
	return f, nil
}

// readLog returns nil unless most lines have fields.
func readLog(d *document) *log {
	l := &log{byName: map[string]*key{}}
	others := 0
	var fields []lex.Field
	for i, line := range d.lines {
		if line.tokens == 0 || line.cut {
			continue
		}
		var lead []byte
		fields, lead = lex.SplitFields(fields[:0], line.text)
		if len(fields) == 0 || isColonBytes(line.text) {
			others++
			continue
		}
		l.lines++
		for _, f := range fields {
			l.add(f, i)
		}
		for _, word := range lex.Tokens(lead) {
			if t := newToken(word, i); t.class.Has(lex.Decimal) {
				l.leads.cells = append(l.leads.cells, t)
				break
			}
		}
	}
	l.keys = slices.DeleteFunc(l.keys, func(k *key) bool { return often*len(k.fields) < l.lines || len(k.fields) < 2 })
	if l.lines <= others || len(l.keys) == 0 {
		return nil
	}
	for _, k := range l.keys {
		k.measure()
	}
	l.leads.measure(l.lines)
	return l
}

func (l *log) add(f lex.Field, line int) {
	k := l.byName[string(f.Key)]
	if k == nil {
		k = &key{column: column{name: string(f.Key)}}
		l.keys, l.byName[k.name] = append(l.keys, k), k
	}
	k.fields, k.cells = append(k.fields, f), append(k.cells, token{line: int32(line)})
}

// measure takes for the unit what follows the number in most fields, unless that
// has digits of its own.
func (k *key) measure() {
	units := map[string]int{}
	for _, f := range k.fields {
		unit := string(f.Unit())
		units[unit]++
		if 2*units[unit] > len(k.fields) {
			k.unit = unit
		}
	}
	if slices.ContainsFunc(lex.Tokens([]byte(k.unit)), func(word []byte) bool { return lex.Is(word[0], lex.Digit) }) {
		k.unit = ""
	}
	for i, f := range k.fields {
		if k.unit != "" {
			f.Text = bytes.TrimSuffix(f.Text, f.Unit())
		}
		k.cells[i] = newToken(f.Value(), int(k.cells[i].line))
	}
	k.column.measure(len(k.cells))
}

// named leaves numbers, and names that may be a header's, to the table.
func (l *log) named(all []*column, req plan.Request) ([]*column, error) {
	picked, missing, err := lookUp(req.Column, byName(all, func(c *column, name string) bool { return strings.EqualFold(columnName([]byte(c.name)), name) }))
	switch {
	case missing != "" && (len(filter(all, (*column).mayHoldSamples)) < 2 || lex.All([]byte(missing), lex.Digit)):
		return nil, nil
	case missing != "":
		return nil, report.Refuse(fmt.Sprintf("the log has no field %q; it has %s", missing, names(all)), "give one of those to --column")
	case err != nil:
		return nil, err
	}
	return picked, refuseTrend(picked, req)
}

// choose leaves the lines to the table if samples may stand outside the fields.
func (l *log) choose(all []*column, req plan.Request) ([]*column, error) {
	data, err := dataColumns(all, req)
	changing := filter(data, func(c *column) bool { return c.changes > 0 })
	firstKeyAlone := req.SkipLines && len(changing) > 1 && len(changing[0].cells) < l.lines
	switch {
	case l.leads.mayHoldSamples() || firstKeyAlone:
		return nil, nil
	case err != nil && len(eventTimes(all)) == 0:
		return nil, nil
	case err != nil:
		return nil, l.unlessBareValues(err)
	case len(changing) > 1:
		return nil, severalColumns("the log", changing, all)
	case len(changing) == 0 && len(all) == 1:
		return data, nil
	}
	return changing, nil
}

// unlessBareValues drops an error about times if a number follows some field.
func (l *log) unlessBareValues(err error) error {
	if slices.ContainsFunc(l.keys, func(k *key) bool { return k.numeric && !k.decimals && !k.isClock() }) {
		return nil
	}
	return err
}

func (l *log) finding(d *document, picked []*column) *finding {
	f := &finding{values: valuesOf(picked)}
	f.Text.Layout, f.Select.Lanes = plan.InFields, len(picked)
	for _, c := range picked {
		fields := &f.Text.Fields
		fields.Keys, fields.Units = append(fields.Keys, c.name), append(fields.Units, l.byName[c.name].unit)
		fields.Sparse = fields.Sparse || often*(l.lines-len(c.cells)) >= l.lines
	}
	// Titles end at the first line with any key of the log.
	first := slices.MinFunc(l.keys, func(a, b *key) int { return int(a.cells[0].line - b.cells[0].line) }).cells[0].line
	f.Text.Begun, f.Text.FirstLine = true, int64(first)
	isPicked := func(field lex.Field) bool { return strings.EqualFold(string(field.Key), picked[0].name) }
	for i, line := range d.lines[:first] {
		if line.tokens > 0 {
			f.Text.Titles++
		}
		if fields, _ := lex.SplitFields(nil, line.text); f.Warnings == nil && slices.ContainsFunc(fields, isPicked) {
			f.Warnings = []string{report.DroppedRow(int64(i), line.text, "title")}
		}
	}
	f.Notes = []string{named("field", picked) + " of a log"}
	return f
}
