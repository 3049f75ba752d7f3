package text

import (
	"bytes"
	"encoding/base64"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// A base64Grammar reads either alphabet, padded or not. Each line is whole groups
// of four characters, or ends a message.
type base64Grammar struct {
	undoable[struct{}]
	out           *sample.Sink
	standard, raw []byte
}

var strictBase64 = base64.RawStdEncoding.Strict()

func newBase64Grammar(j job) grammar { return &base64Grammar{out: j.out} }

func (g *base64Grammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	for used < len(text) && !lex.Is(text[used], lex.Stop) {
		rest := text[used:]
		if lex.Is(rest[0], lex.Separator) || rest[0] == '=' {
			used++
			continue
		}
		n := lex.Span(rest, lex.Base64)
		groups, ended := n/4*4, n < len(rest) || final
		switch {
		case groups > 0:
			n = groups
		case !ended:
			return used, nil
		case n == 0 || n < len(rest) && !lex.Is(rest[n], lex.Stop|lex.Separator) && rest[n] != '=':
			return used, report.Stray(used+n, "is not base64")
		}
		if !g.put(rest[:n]) {
			return used, &report.Fault{At: used, Reason: "ends base64 in the middle of a byte", Hint: "check that the line is whole; if lines are wrapped within groups of four, use: base64 -d FILE | fairbits extract"}
		}
		used += n
	}
	return used, nil
}

func (g *base64Grammar) put(digits []byte) bool {
	if bytes.IndexByte(digits, '-') >= 0 || bytes.IndexByte(digits, '_') >= 0 {
		g.standard = append(g.standard[:0], digits...)
		for i, c := range digits {
			if at := slices.Index([]byte("-_"), c); at >= 0 {
				g.standard[i] = "+/"[at]
			}
		}
		digits = g.standard
	}
	var err error
	if g.raw, err = strictBase64.AppendDecode(g.raw[:0], digits); err == nil {
		g.out.Append(g.raw, 0, 8*len(g.raw))
	}
	return err == nil
}

// resembles takes only what is too long for a word.
func (g *base64Grammar) resembles(token []byte) bool {
	return lex.Span(token, lex.Base64) >= lex.Base64Run
}
