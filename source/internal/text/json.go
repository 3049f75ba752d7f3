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

// A jsonScanner runs a grammar on the values at some paths.
type jsonScanner struct {
	job
	*plan.Keys
	values grammar
	walker lex.JSONWalker
	turn   int // which of the paths must come next
	found  bool

	// other is the last path that was not read, and others how many values it had in a row.
	other  []byte
	others int
	passed int // values not yet in the ledger
	warned bool
}

func newJSONDecoder(j job, values grammar) window.Decoder {
	s := &jsonScanner{job: j, Keys: &j.plan.Keys, values: values}
	s.walker.DropsIndexes = s.DropsIndexes
	return &nestedDecoder{place: place{line: j.plan.Origin.Line, column: j.plan.Origin.Column}, plan: j.plan, scanner: s}
}

func (s *jsonScanner) scan(text []byte, final bool) (used int, f *report.Fault) {
	used, f = s.walker.Walk(text, final, s.visit)
	s.ledger.Add(report.OtherValue, s.passed)
	s.ledger.Add(report.Comment, s.walker.Comments)
	s.passed, s.walker.Comments = 0, 0
	return used, f
}

func (s *jsonScanner) isAt(v *lex.JSONValue, path string) bool {
	return string(v.Path) == path || s.Unseen && lex.EndsPath(v.Path, path)
}

func (s *jsonScanner) visit(v *lex.JSONValue) (used int, f *report.Fault) {
	switch {
	case s.isAt(v, s.Paths[s.turn]):
	case slices.ContainsFunc(s.Paths, func(path string) bool { return s.isAt(v, path) }):
		if len(v.Text) == 0 && !v.Last {
			return 0, nil // wait for a byte to quote
		}
		f = report.Damage(fmt.Sprintf("starts a value of %q, where one of %q is due", report.Excerpt(v.Path), s.Paths[s.turn]),
			"give --column one key, or keys that every record has, in the order of the file")
		f.Length = 1
		return 0, f
	default:
		s.pass(v)
		return len(v.Text), nil
	}
	s.found = true
	if s.values == nil {
		return 0, &report.Fault{Length: 1} // which stops a seek at this value
	}
	used, f = s.values.scan(v.Text, v.Last)
	if f == nil && used < len(v.Text) && lex.Is(v.Text[used], lex.Stop) {
		f = report.Stray(used, "is not a value")
	}
	if f != nil {
		return used, s.explain(v, f)
	}
	if v.Last {
		s.turn = (s.turn + 1) % len(s.Paths)
	}
	return used, nil
}

// explain quotes no more than has surely come, and offers no skipping of lines.
func (s *jsonScanner) explain(v *lex.JSONValue, f *report.Fault) *report.Fault {
	f.Length = 1
	if !v.Quoted || s.plan.Notation == plan.Numbers {
		f.Length = max(lex.TokenLength(v.Text[f.At:], lex.MaxNumber), 1)
	}
	if !f.Certain {
		f.Advise("remove such values, or name the key that holds the samples with --column")
	}
	return f
}

// pass counts a value that is not read, and warns of a long list that sniffing did not see.
func (s *jsonScanner) pass(v *lex.JSONValue) {
	if !v.Last {
		return
	}
	s.passed++
	if !s.Chosen || s.warned || !v.InList {
		return
	}
	if !bytes.Equal(v.Path, s.other) {
		s.other, s.others = append(s.other[:0], v.Path...), 0
	}
	s.others++
	if s.others == lex.LongList && !slices.Contains(s.Known, string(v.Path)) {
		s.warned = true
		s.ledger.Warn(fmt.Sprintf("the JSON has another long list, %.60q, which is passed over; name the one that holds the samples with --column", v.Path))
	}
}

func (s *jsonScanner) finish() error {
	switch {
	case s.walker.Open():
		return report.CutShort("the JSON is cut short", report.CopyAgain)
	case !s.found && s.Unseen:
		return report.Refuse(fmt.Sprintf("the JSON has no key %q; it starts with %s", s.Paths[0], report.Quoted(s.Known)), "give --column the key that holds the samples")
	}
	return s.values.finish()
}
