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

// A label is never data, and takes no value with it. Where one value follows each
// label, the lines are a table or a log. This file is for the others: it blanks the
// labels, and has the rest sniffed as if they had never been there.

// A labelledLine is a label, followed by nothing but values.
type labelledLine struct {
	lex.Label
	number int
	values []byte
}

// A labelGroup is the labelled lines whose names differ only in their digits.
type labelGroup struct {
	lines []labelledLine
	names []string // each once, in order
	size  int      // of the values, in bytes
}

func findLabelled(d *document, req plan.Request) (*finding, error) {
	if !bytes.ContainsAny(d.text, ":=") {
		return nil, nil
	}
	group := largestLabelGroup(d)
	if group == nil || !group.needsBlanking(d, req) {
		return nil, nil
	}
	labels, err := group.choose(req)
	if labels.Name == "" {
		return nil, err
	}

	req.Column = ""
	blanked := tokenise(Prefix{Data: group.blank(d, labels), Whole: d.whole})
	var f *finding
	if req.Format == "" {
		f, err = findTable(blanked, req)
	}
	if f == nil && err == nil {
		f, err = findList(blanked, req)
	}
	if err == nil && !f.settled {
		err = f.findNotation(blanked, req)
	}
	if err != nil {
		return nil, err
	}
	f.settled, f.Text.Labels = true, labels
	if labels.HasOthers {
		f.Notes = append(f.Notes, fmt.Sprintf("the lines labelled %.40q", labels.Name))
	}
	return f, nil
}

// largestLabelGroup returns the one with most values, or nil.
func largestLabelGroup(d *document) (largest *labelGroup) {
	groups, seen := map[string]*labelGroup{}, map[string]bool{}
	for number, l := range d.lines {
		label, ok := lex.CutLabel(l.text)
		if !ok || !areValues(l.text[label.End:]) {
			continue
		}
		stem := lex.Stem(label.Name)
		if groups[stem] == nil {
			groups[stem] = new(labelGroup)
		}
		g := groups[stem]
		g.lines = append(g.lines, labelledLine{label, number, l.text[label.End:]})
		g.size += len(l.text) - label.End
		if name := string(label.Name); !seen[name] {
			seen[name] = true
			g.names = append(g.names, name)
		}
		if largest == nil || g.size > largest.size {
			largest = g
		}
	}
	return largest
}

// areValues reports whether the rest of a line is values, with no further label.
func areValues(rest []byte) bool {
	tokens := lex.Tokens(rest)
	isOther := func(token []byte) bool { return !lex.Classify(token).Has(lex.Value | lex.Decimal) }
	return len(tokens) > 0 && !bytes.ContainsAny(rest, ":=") && (!slices.ContainsFunc(tokens, isOther) || lex.IsData(rest, lex.ResemblesValue))
}

// needsBlanking reports labels on most of the values, which no table or log would part from them.
func (g *labelGroup) needsBlanking(d *document, req plan.Request) bool {
	first := g.lines[0]
	opensList := bytes.Count(first.values, []byte("{"))+bytes.Count(first.values, []byte("[")) >
		bytes.Count(first.values, []byte("}"))+bytes.Count(first.values, []byte("]"))
	hasSeveral := 0
	for _, l := range g.lines {
		if _, rest := lex.CutToken(l.values); len(lex.Tokens(rest)) > 0 {
			hasSeveral++
		}
	}
	isOnMost := 2*len(g.lines) > d.linesWithValues(first.number) && 2*g.size > d.valueBytes()
	switch {
	case opensList:
		return d.linesWithValues(0) == d.linesWithValues(first.number)
	case !isOnMost || hasDecimalCommas(g.lines) || first.IsNumber() && mayBeMinutes(first.values):
		return false
	}
	// Under a named format no table is looked for.
	return 2*hasSeveral > len(g.lines) || bytes.Contains(first.Name, []byte("#")) || req.Format != "" && req.Column == ""
}

// mayBeMinutes reports values that could be the end of a time and then some readings. An analyser's are all of one length, and many.
func mayBeMinutes(values []byte) bool {
	const fewestDigits = 16
	tokens := lex.Tokens(values)
	hasOtherLength := func(token []byte) bool { return len(token) != len(tokens[0]) }
	return len(tokens)*len(tokens[0]) < fewestDigits || slices.ContainsFunc(tokens[:len(tokens)-1], hasOtherLength)
}

// hasDecimalCommas reports lines such as "v=2,5", whose one value would pass for two.
func hasDecimalCommas(lines []labelledLine) bool {
	return !slices.ContainsFunc(lines, func(l labelledLine) bool {
		return !lex.Classify(lex.Cell{Text: bytes.TrimSpace(l.values)}.Value()).Has(lex.Decimal)
	}) && slices.ContainsFunc(lines, func(l labelledLine) bool { return bytes.Contains(l.values, []byte(",")) })
}

// choose returns the labels to read, or none if --column asks for something else.
func (g *labelGroup) choose(req plan.Request) (plan.Labels, error) {
	// A channel's name comes again and again, and a line's own number once, or once in each of a few runs.
	const mostChannels = 64
	areNumbered := len(g.names) > 1 && (len(g.names) == len(g.lines) || len(g.names) > mostChannels)
	switch {
	case req.Column != "":
		i := slices.IndexFunc(g.names, func(name string) bool { return strings.EqualFold(name, req.Column) })
		if i < 0 {
			return plan.Labels{}, nil
		}
		return plan.Labels{Name: g.names[i], HasOthers: len(g.names) > 1}, nil
	case areNumbered:
		return plan.Labels{Name: lex.Stem(g.lines[0].Name), AreNumbered: true}, nil
	case len(g.names) > 1:
		return plan.Labels{}, report.Refuse("the lines have several labels, each of which may be a channel of its own: "+report.Quoted(g.names),
			"name the one that holds the samples with --column")
	}
	return plan.Labels{Name: g.names[0]}, nil
}

// blank returns the text with spaces for the labels, and for all of another channel's lines.
func (g *labelGroup) blank(d *document, labels plan.Labels) []byte {
	blanks := make([]int, len(d.lines))
	for _, l := range g.lines {
		blanks[l.number] = l.End
		if labels.HasOthers && string(l.Name) != labels.Name {
			blanks[l.number] += len(l.values)
		}
	}
	text := make([]byte, 0, len(d.text))
	for number, l := range d.lines {
		text = append(text, bytes.Repeat([]byte(" "), blanks[number])...)
		text = append(text, l.text[blanks[number]:]...)
		if !l.cut {
			text = append(text, '\n')
		}
	}
	return text
}

// linesWithValues counts those from a line on.
func (d *document) linesWithValues(from int) (n int) {
	for _, l := range d.lines[from:] {
		if l.hasValues {
			n++
		}
	}
	return n
}

// doubtLabels warns of a column that is passed over, although a value that changes touches its label.
func (t *table) doubtLabels(picked []*column) []string {
	for _, c := range t.all {
		if slices.Contains(picked, c) {
			continue
		}
		var touching column
		for _, cell := range c.cells {
			if label, ok := lex.CutLabel(cell.text); ok && !label.IsNumber() {
				touching.cells = append(touching.cells, newToken(cell.text[label.End:], int(cell.line)))
			}
		}
		touching.measure(len(t.body))
		if touching.mayHoldSamples() && touching.changes > 0 {
			return []string{fmt.Sprintf("column %s is passed over, although it has values after a label, as in %q; put a blank after the label, or name the samples with --column",
				c, report.Excerpt(c.cells[0].text))}
		}
	}
	return nil
}
