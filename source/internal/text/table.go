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

// A tableGrammar runs another grammar on some cells of each row.
type tableGrammar struct {
	grammar
	job
	*plan.Table
	cells []lex.Cell
}

func newTableDecoder(j job, values grammar) window.Decoder {
	g := &tableGrammar{grammar: values, job: j, Table: &j.plan.Table}
	d := newRowDecoder(j, g)
	d.isRow = g.isRow
	return d
}

func (g *tableGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	if blanks := lex.Span(text, lex.Blank); blanks < len(text) && text[blanks] == '#' && g.Separator != '\t' {
		return blanks, nil
	}
	var complete bool
	g.cells, used, complete = lex.SplitRow(g.cells[:0], text, g.Separator)
	if !complete && !final {
		return 0, nil
	}
	cells := g.cells
	for len(cells) > 0 && len(cells[len(cells)-1].Text) == 0 {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return used, nil
	}
	if f := g.checkShape(cells); f != nil {
		f.Length = lex.LineLength(text)
		return 0, f
	}
	for _, column := range g.Columns {
		if column >= len(cells) {
			break // the last row of a block of flips may be short
		}
		c := cells[column]
		if f := g.readOne(g.grammar, c.Value()); f != nil {
			f.At, f.Length = c.At, len(c.Text)
			return 0, f
		}
	}
	return used, nil
}

func (g *tableGrammar) checkShape(cells []lex.Cell) *report.Fault {
	needed := g.Columns[:1]
	if g.Complete {
		needed = g.Columns
	}
	for _, column := range needed {
		if column >= len(cells) || len(cells[column].Value()) == 0 {
			return report.Stray(0, fmt.Sprintf("has no value in column %d", column+1))
		}
	}
	if len(cells) > g.Width || g.Separator == ' ' && len(cells) != g.Width && len(needed) == len(g.Columns) {
		return report.Stray(0, fmt.Sprintf("has %s, where the table has %d", report.Plural(len(cells), "cell"), g.Width))
	}
	for _, column := range g.Numbered {
		if column < len(cells) && !cells[column].StartsWithNumber() {
			return report.Stray(0, fmt.Sprintf("has no number in column %d, as the other rows do", column+1))
		}
	}
	for _, label := range g.Labels {
		if label.Column >= len(cells) || string(cells[label.Column].Value()) != label.Text {
			return report.Stray(0, "is not labelled as the other rows are")
		}
	}
	return nil
}

// isRow reports whether a comment has the table's width, and values in its columns.
func (g *tableGrammar) isRow(line []byte) bool {
	cells, _, _ := lex.SplitRow(nil, bytes.TrimLeft(line, "#"), g.Separator)
	return len(cells) == g.Width && !slices.ContainsFunc(g.Columns, func(column int) bool {
		return column >= len(cells) || !lex.Classify(cells[column].Value()).Has(lex.Value|lex.Decimal)
	})
}
