package text

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A fieldsGrammar runs another grammar on some key:value fields of each line.
type fieldsGrammar struct {
	grammar
	job
	*plan.Fields
	fields []lex.Field
}

func newFieldsDecoder(j job, values grammar) window.Decoder {
	g := &fieldsGrammar{grammar: values, job: j, Fields: &j.plan.Fields}
	d := newRowDecoder(j, g)
	d.isRow = func(line []byte) bool {
		g.fields, _ = lex.SplitFields(g.fields[:0], line[1:])
		return g.find(g.Keys[0]) >= 0
	}
	return d
}

func (g *fieldsGrammar) find(key string) int {
	return slices.IndexFunc(g.fields, func(f lex.Field) bool { return string(f.Key) == key })
}

func (g *fieldsGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	line := text[:lex.LineLength(text)]
	if len(line) == len(text) && !final {
		return 0, nil
	}
	if blanks := lex.Span(line, lex.Blank); blanks == len(line) || line[blanks] == '#' {
		return blanks, nil
	}
	g.fields, _ = lex.SplitFields(g.fields[:0], line)
	if g.Sparse && len(g.fields) > 0 && !slices.ContainsFunc(g.Keys, func(key string) bool { return g.find(key) >= 0 }) {
		g.ledger.Add(report.OtherFields, 1)
		return len(line), nil
	}
	for i, key := range g.Keys {
		at := g.find(key)
		if at < 0 {
			f = report.Stray(0, fmt.Sprintf("has no field %q", key))
			f.Length = len(line)
			return 0, f
		}
		field := g.fields[at]
		f = g.read(field, g.Units[i])
		hasSameKey := func(other lex.Field) bool { return string(other.Key) == key }
		if f == nil && slices.ContainsFunc(g.fields[at+1:], hasSameKey) {
			f = report.Damage(fmt.Sprintf("is one of several values of %q on its line", key), "put each record on a line of its own")
		}
		if f != nil {
			f.At, f.Length = field.At, len(field.Text)
			return 0, f
		}
	}
	return len(line), nil
}

func (g *fieldsGrammar) read(field lex.Field, unit string) *report.Fault {
	// Most values are a few digits, and then their unit.
	if digits := lex.Span(field.Text, lex.Digit); digits > 0 && string(bytes.TrimLeft(field.Text[digits:], " ")) == unit {
		return g.readOne(g.grammar, field.Text[:digits])
	}
	if got := field.Unit(); unit != "" && len(got) > 0 && string(got) != unit {
		// To skip such lines would drop the samples of some sizes.
		return report.Damage(fmt.Sprintf("is not in %q, as the first values are", unit), "log the field in one unit")
	}
	field.Text = bytes.TrimSuffix(field.Text, []byte(unit))
	if value := field.Value(); len(value) > 0 {
		return g.readOne(g.grammar, value)
	}
	return report.Stray(0, "has a key without a value")
}
