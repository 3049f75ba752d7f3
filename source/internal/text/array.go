package text

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// An arrayScanner runs a grammar on the items of a C array.
type arrayScanner struct {
	job
	values grammar
	walker lex.ArrayWalker
}

func newArrayDecoder(j job, values grammar) window.Decoder {
	return &nestedDecoder{plan: j.plan, scanner: &arrayScanner{job: j, values: values}}
}

func (s *arrayScanner) scan(text []byte, final bool) (used int, f *report.Fault) {
	before := s.walker.Comments
	used, f = s.walker.Walk(text, final, func(item []byte) *report.Fault { return s.readOne(s.values, item) })
	s.ledger.Add(report.Comment, s.walker.Comments-before)
	if f != nil && !f.Certain {
		f.Advise("write each item of the array as a plain number, all in one way")
	}
	return used, f
}

func (s *arrayScanner) finish() error {
	if s.walker.Open() {
		return report.CutShort("the array has no closing brace, so it is cut short", report.CopyAgain)
	}
	return s.values.finish()
}
