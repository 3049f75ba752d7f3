package text

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// A clockGrammar reads a whole cell or string as one time of day.
type clockGrammar struct {
	undoable[lex.Clock]
	out *sample.Sink
}

func newClockGrammar(j job) grammar { return &clockGrammar{out: j.out} }

func (g *clockGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	if !final && len(text) < lex.MaxNumber {
		return 0, nil
	}
	seconds, ok := g.state.Read(text)
	if !ok {
		return 0, report.Stray(0, "is not a time of day")
	}
	if f := g.out.PutNumber(seconds); f != nil {
		return 0, f
	}
	return len(text), nil
}

func (g *clockGrammar) resembles(token []byte) bool { return lex.Cell{Text: token}.StartsWithNumber() }
