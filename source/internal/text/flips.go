package text

import (
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// A flipGrammar reads flips, run together or separated.
type flipGrammar struct {
	undoable[lex.Vocabulary]
	out *sample.Sink
}

func newFlipGrammar(j job) grammar { return &flipGrammar{out: j.out} }

func (g *flipGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	for used < len(text) {
		switch c := text[used]; {
		case c|1 == '1' && g.accepts(lex.ZeroOne):
			used += g.out.AppendFlips(text[used:], '0')
		case lex.Is(c, lex.Stop):
			return used, nil
		case lex.Is(c, lex.Separator):
			used++
		default:
			word, undecided := lex.MatchFlipWord(text[used:], final)
			if undecided {
				return used, nil
			}
			if word == nil || !g.accepts(word.Vocabulary) {
				return used, g.stray(used, c)
			}
			g.out.Put(word.Flip, 1)
			used += len(word.Text)
		}
	}
	return used, nil
}

func (g *flipGrammar) scanLines(text []byte) (used, lines int) {
	if g.state != lex.ZeroOne {
		return 0, 0
	}
	return g.out.AppendLines(text, 1)
}

func (g *flipGrammar) accepts(v lex.Vocabulary) bool {
	if g.state == "" {
		g.state = v
	}
	return g.state == v
}

func (g *flipGrammar) stray(at int, c byte) *report.Fault {
	f := report.Stray(at, "is not a flip")
	if g.state != "" {
		f.Reason += " (" + string(g.state) + ")"
	}
	if lex.Is(c, lex.Digit) {
		f.Advise("for a table use --column", slices.Concat([]report.Offer{report.OfferFormat("for dice or readings use %s", plan.Ints)}, f.Offers)...)
	}
	return f
}

func (g *flipGrammar) resembles(token []byte) bool { return lex.ResemblesFlips(token) }
