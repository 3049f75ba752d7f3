package sniff

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// This file is for formats that the user names. Their source may be slow, so that
// sniffing gets only a few lines, and doubts wait for the input to go by.

const (
	// tableLines is how many lines show the shape of a table, titles included.
	tableLines = lex.MaxTitles + 8
	// namedDumpLines is how many show the steps of an address.
	namedDumpLines = 5
	// opening is how much of a line shows that it is values, and if so whether its
	// first is a run of digits.
	opening = lex.MaxDigits + 4
	// longestDumpLine bounds the wait for the end of what may be one.
	longestDumpLine = 512
)

// A Gauge says how long a prefix [Text] needs under a named format. Its answer
// does not depend on how the input comes.
type Gauge struct {
	Request plan.Request
	start   int // of the line that has not ended
	scanned int
	lines   int // that were neither blank nor comments
	dumped  int
}

// Enough returns the length of that prefix, once held has all of it. Each call
// gets what the last one did, and more.
func (g *Gauge) Enough(held []byte) (n int, ok bool) {
	req := g.Request
	byRows := req.Column != "" || req.Format == plan.JSON
	if !byRows && req.Format != plan.Hex && req.Format != plan.Ints {
		return 0, true
	}
	for ; g.scanned < len(held); g.scanned++ {
		ended := held[g.scanned] == '\n' || held[g.scanned] == '\r'
		line := held[g.start : g.scanned+1]
		if ended {
			line, g.start = line[:len(line)-1], g.scanned+1
		}
		if ended && g.countRow(line) || !byRows && g.showsValues(line, ended) {
			return g.scanned + 1, true
		}
	}
	return 0, false
}

// countRow reports whether a line is the last that a table needs. In JSON only
// whole records count.
func (g *Gauge) countRow(line []byte) bool {
	isRow := len(line) > 0 && line[0] != '#'
	if g.Request.Format == plan.JSON {
		isRow = bytes.HasPrefix(line, []byte("{")) && bytes.HasSuffix(line, []byte("}"))
	}
	if isRow {
		g.lines++
	}
	return g.lines == tableLines
}

func (g *Gauge) showsValues(line []byte, ended bool) bool {
	if !ended && len(line) != opening && len(line) != longestDumpLine {
		return false
	}
	start := lex.TrimMark(line[:min(len(line), opening)])
	if g.Request.Format == plan.Hex && (startsDumpLine(start) || isRuler(start) || startsWithLabel(start)) {
		if ended {
			g.dumped++
		}
		return g.dumped == namedDumpLines || len(line) == longestDumpLine
	}
	tokens := lex.Tokens(bytes.ReplaceAll(start, []byte(":"), []byte(" ")))
	if !ended && len(tokens) > 1 {
		tokens = tokens[:len(tokens)-1] // which may be cut
	}
	isOther := func(token []byte) bool { return !lex.ResemblesValue(token) && !lex.Classify(token).Has(lex.Decimal) }
	return len(tokens) > 0 && !slices.ContainsFunc(tokens, isOther) && (ended || len(line) == opening) || len(line) == longestDumpLine && start[0] != '#'
}

// startsWithLabel reports a label with values after it, which bytes that are joined by colons are not.
func startsWithLabel(text []byte) bool {
	label, ok := lex.CutLabel(text)
	return ok && areValues(text[label.End:])
}

func startsDumpLine(text []byte) bool {
	a, ok := lex.CutAddress(text)
	return ok && a.End < len(text) && (len(a.Digits) >= 4 || bytes.ContainsAny(text[:a.End], ":=]"))
}

// ReviewedBytes is how much of the input a review sees.
const ReviewedBytes = 512

// ReviewBinary warns of text that is read as binary, which about describes.
func ReviewBinary(start []byte, about string) []string {
	if _, isText := textEncoding(Prefix{Data: start}); isText && len(start) >= minText {
		return []string{"the input looks like text, and text read as " + about + " gives output that is not uniform; try --from auto"}
	}
	return nil
}

// ReviewList warns of text whose every token is read, if sniffing would not have read it so.
func ReviewList(start []byte, p *plan.Plan) []string {
	d := tokenise(Prefix{start, len(start) < ReviewedBytes})
	switch f, _ := findLayout(d, plan.Request{}); {
	case f == nil || p.Format == plan.Base64:
	case f.Text.Layout == plan.InTable:
		return []string{"every value is read as a sample, but the input looks like a table with an index or times; add --column, or try --from auto"}
	case f.Text.Layout == plan.InDump:
		return []string{"every value is read as a sample, but the input looks like a dump with addresses; try --from auto"}
	case f.Text.Layout == plan.InJSON:
		return []string{"the input is read line by line, but looks like JSON; try --from json"}
	}
	e := gather(d.values)
	if best, _ := weighInterpretations(e); best.wordRadix != 0 && best.format == p.Format && p.Text.Notation != plan.Numbers {
		return []string{fmt.Sprintf("the values seem to have lost their leading zeros; %s", report.Worded(alternatives(e, []*interpretation{best})))}
	}
	return nil
}
