// Package render words what a run has found or done, as text, as JSON or as a
// picture. It computes no finding of its own.
package render

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

// pageColumns is the width to which text is wrapped.
const pageColumns = 80

// A page is a screen of text whose paragraphs each stand beside a label.
type page struct {
	strings.Builder
	labelColumns int
}

// phrases adds a paragraph, and breaks its lines only between the phrases.
func (p *page) phrases(label string, phrases ...string) {
	line := ""
	for _, phrase := range phrases {
		overflows := p.labelColumns+len(line)+1+len(phrase) > pageColumns
		if line != "" && overflows {
			p.line(label, line)
			label, line = "", ""
		}
		line = strings.TrimSpace(line + " " + phrase)
	}
	p.line(label, line)
}

// paragraph adds text, wrapped between its words.
func (p *page) paragraph(label, text string) { p.phrases(label, strings.Fields(text)...) }

// line adds text that is never wrapped.
func (p *page) line(label, text string) {
	fmt.Fprintf(&p.Builder, "%-*s%s\n", p.labelColumns, label, text)
}

// Write writes a report with one call of out: as a line of JSON, or as a screen of text.
func Write(out io.Writer, report interface{ Text() string }, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(report)
	}
	_, err := io.WriteString(out, report.Text())
	return err
}
