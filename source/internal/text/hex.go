package text

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// A hexGrammar reads hex digits.
type hexGrammar struct {
	undoable[hexState]
	out *sample.Sink
	// wholeBytes is set where half a byte at the end would mean nothing.
	wholeBytes bool
}

type hexState struct {
	runs bool
	odd  bool // half a byte is open
}

func newHexGrammar(j job) grammar { return &hexGrammar{out: j.out, wholeBytes: j.plan.WholeBytes} }

func (g *hexGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	for used < len(text) && !lex.Is(text[used], lex.Stop) {
		n := 1
		if c := text[used]; !lex.Is(c, lex.Separator) && c != ':' {
			n, f = g.token(text[used:], final)
		}
		if f != nil {
			f.At += used
			return used, f
		} else if n == 0 {
			break
		}
		used += n
	}
	return used, nil
}

func (g *hexGrammar) scanLines(text []byte) (used, lines int) {
	if !g.state.runs {
		return 0, 0
	}
	before := g.out.Len()
	used, lines = g.out.AppendLines(text, 4)
	g.state.odd = g.state.odd != ((g.out.Len()-before)%8 != 0)
	return used, lines
}

// token reads the token at the start of text, or some of a run.
func (g *hexGrammar) token(text []byte, final bool) (used int, f *report.Fault) {
	digits, prefixed := lex.CutPrefix(text, 'x')
	if g.state.runs && (!prefixed || g.state.odd) && lex.Is(text[0], lex.HexDigit) {
		return g.run(text, final), nil
	}
	used = g.out.AppendHexPairs(text)
	if used > 0 {
		return used, nil
	}
	var value uint64
	n := 0
	for ; n < min(len(digits), lex.HexRun) && lex.Is(digits[n], lex.HexDigit); n++ {
		value = value<<4 | uint64(lex.HexValue(digits[n]))
	}
	used = len(text) - len(digits) + n
	switch {
	case n == lex.HexRun:
		g.state.runs = true
	case n == len(digits) && !final:
		return 0, nil
	case n == 0 || n < len(digits) && !lex.Is(digits[n], lex.Separator|lex.Stop) && digits[n] != ':':
		return 0, report.Stray(0, "is not hex")
	case n == 1:
		n = 2 // many programs leave out a byte's leading zero
	case n%2 == 1:
		return 0, &report.Fault{Reason: "has an odd number of hex digits",
			Hint:   "if words have lost their leading zeros, give their size with --word-bits",
			Offers: []report.Offer{report.OfferFormat("for readings that start with 0x use %s", plan.Ints)}}
	}
	g.out.Put(value, 4*n)
	return used, nil
}

func (g *hexGrammar) run(text []byte, final bool) (used int) {
	used = g.out.AppendHex(text)
	// A zero that would open a byte may be the start of a 0x instead.
	if open := g.state.odd != (used%2 == 1); open && text[used-1] == '0' && (used == len(text) && !final || used < len(text) && text[used]|0x20 == 'x') {
		g.out.Truncate(g.out.Len() - 4)
		used--
	}
	g.state.odd = g.state.odd != (used%2 == 1)
	return used
}

func (g *hexGrammar) finish() error {
	if g.state.odd && g.wholeBytes {
		return report.CutShort("the hex ends in half a byte", "check that the file is whole")
	}
	return nil
}

func (g *hexGrammar) resembles(token []byte) bool { return lex.ResemblesHex(token) }
