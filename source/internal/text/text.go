// Package text reads the values of a text, by the layout and notation that a
// plan gives. It never guesses.
//
// A grammar of a notation reads values, and a grammar of a layout finds the places
// to run it on. A decoder of lines handles comments, titles and messages for both.
package text

import (
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A scanner reads values, and puts them in a sink.
type scanner interface {
	// scan goes on until it meets the end of what it reads, a fault or, unless
	// final is set, a token that may be incomplete.
	scan(text []byte, final bool) (used int, f *report.Fault)
	// finish reports what is left unfinished at the end of the input.
	finish() error
}

// A grammar is a scanner that stops at the end of a line, or at a comment.
type grammar interface {
	scanner
	// beginLine is called before a line's first value, and undoLine goes back there.
	beginLine()
	undoLine()
	// resembles reports whether a token is a value, or nearly one.
	resembles(token []byte) bool
}

// undoable gives a grammar its beginLine and undoLine.
type undoable[State any] struct{ state, saved State }

func (u *undoable[_]) beginLine()    { u.saved = u.state }
func (u *undoable[_]) undoLine()     { u.state = u.saved }
func (u *undoable[_]) finish() error { return nil }

// A job is what every part of a decoder works with.
type job struct {
	plan   *plan.Text
	out    *sample.Sink
	ledger *report.Ledger
}

var notations = map[plan.Notation]func(job) grammar{
	plan.FlipRuns:    newFlipGrammar,
	plan.HexBytes:    newHexGrammar,
	plan.Base64Bytes: newBase64Grammar,
	plan.DigitRuns:   newDigitGrammar,
	plan.Numbers:     newNumberGrammar,
	plan.Clocks:      newClockGrammar,
}

var layouts = map[plan.Layout]func(j job, values grammar) window.Decoder{
	plan.InList:     newListDecoder,
	plan.InTable:    newTableDecoder,
	plan.InFields:   newFieldsDecoder,
	plan.InDump:     newDumpDecoder,
	plan.InJSON:     newJSONDecoder,
	plan.InArray:    newArrayDecoder,
	plan.InIntelHex: newIntelHexDecoder,
}

// NewDecoder returns a decoder of UTF-8 text, which puts its values in out and
// accounts for the rest in ledger.
func NewDecoder(p *plan.Text, out *sample.Sink, ledger *report.Ledger) window.Decoder {
	j := job{p, out, ledger}
	ledger.Add(report.Title, p.Titles)
	return layouts[p.Layout](j, notations[p.Notation](j))
}

// A place is that of the next byte, from 0.
type place struct {
	line, column int64
	afterCR      bool
}

// endLine takes a CR or an LF.
func (p *place) endLine(c byte) {
	if c == '\r' || !p.afterCR {
		p.line++
	}
	p.column, p.afterCR = 0, c == '\r'
}

// errorAt places a fault in a text that starts at p, and has no line end before it.
func (p *place) errorAt(text []byte, f *report.Fault) error {
	rest, n := text[f.At:], f.Length
	if n == 0 {
		n = lex.TokenLength(rest, report.MaxQuoted+1)
	}
	return &report.Error{
		Line: p.line + 1, Column: p.column + int64(utf8.RuneCount(text[:f.At])) + 1,
		Text: report.Excerpt(rest[:n]), Reason: f.Reason, Hint: f.Hint, Offers: f.Offers,
	}
}

// readOne reads text that is known to be whole, and to hold one value or run of them.
func (j job) readOne(values grammar, text []byte) *report.Fault {
	before := j.out.Numbers()
	used, f := values.scan(text, true)
	if f == nil && (used < len(text) || j.plan.Notation == plan.Numbers && j.out.Numbers() != before+1) {
		return report.Stray(0, "is not one value")
	}
	return f
}
