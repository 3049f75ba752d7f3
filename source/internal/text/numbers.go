package text

import (
	"cmp"
	"fmt"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// countedLines is how many lines must count up before their first number is
// taken for an index.
const countedLines = 16

// adviseHex stands in for skipping, which would leave the rest to be read as decimal.
func adviseHex(f *report.Fault) *report.Fault {
	f.Advise("words in hex that have lost their leading zeros need --from hex and --word-bits", report.OfferFormat("if the values are hex, add %s", plan.Hex))
	return f
}

// A numberGrammar reads separated numbers.
type numberGrammar struct {
	undoable[counting]
	out   *sample.Sink
	radix int
}

// counting follows the first number of each line, as what counts is never data.
type counting struct {
	onLine  int    // values on this line so far, up to 2
	first   uint64 // the first of them, or of the line before
	counted int    // lines in a row whose first value was one more than the last's
}

func newNumberGrammar(j job) grammar {
	return &numberGrammar{out: j.out, radix: cmp.Or(j.plan.Radix, 10)}
}

func (g *numberGrammar) beginLine() {
	g.undoable.beginLine()
	if g.state.onLine < 2 {
		g.state.counted = 0
	}
	g.state.onLine = 0
}

func (g *numberGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	for used < len(text) && !lex.Is(text[used], lex.Stop) {
		rest := text[used:]
		if lex.Is(rest[0], lex.Separator) {
			used++
			continue
		}
		n := lex.TokenLength(rest, lex.MaxNumber)
		if n == len(rest) && n < lex.MaxNumber && !final {
			break
		}
		f = g.number(rest[:n])
		if f != nil {
			f.At = used
			break
		}
		used += n
	}
	return used, f
}

func (g *numberGrammar) number(token []byte) (f *report.Fault) {
	n, plain := g.plain(token)
	if !plain {
		var ok bool
		n, ok = lex.ParseNumber(token, g.radix)
		if !ok || len(token) == lex.MaxNumber || n.Exp > 0 && lex.All(token, lex.Digit) {
			return g.notANumber(token)
		}
	}
	s := &g.state
	counts := n.Abs == s.first+1 && n.Exp == 0
	if s.onLine == 0 && counts && s.counted >= countedLines {
		return report.Damage("counts the lines, so it is an index and no sample", "name the column of samples with --column", report.OfferFormat("or try %s", plan.Auto))
	}
	if plain {
		f = g.out.PutInt(int64(n.Abs))
	} else {
		f = g.out.PutNumber(n)
	}
	if f != nil {
		return f
	}
	if s.onLine == 0 {
		s.counted++
		if !counts {
			s.counted = 0
		}
		s.first = n.Abs
	}
	s.onLine = min(s.onLine+1, 2)
	return nil
}

// plain reads the commonest token, a few decimal digits.
func (g *numberGrammar) plain(token []byte) (n lex.Number, ok bool) {
	for _, c := range token {
		if c-'0' > 9 {
			return n, false
		}
		n.Abs = n.Abs*10 + uint64(c-'0')
	}
	return n, g.radix == 10 && len(token) < lex.MaxDigits-1
}

func (g *numberGrammar) notANumber(token []byte) *report.Fault {
	switch {
	case g.radix != 10:
		return report.Stray(0, fmt.Sprintf("is not a word of up to 64 bits in base %d", g.radix))
	case lex.All(token, lex.Digit):
		return report.Damage("is too long for one number", "", report.OfferFormat("if each digit is a sample, use %s", plan.Digits))
	case lex.All(token, lex.HexDigit) && !lex.All(token, lex.Letter):
		return adviseHex(report.Stray(0, "is not an integer"))
	}
	return report.Stray(0, "is not an integer")
}

func (g *numberGrammar) resembles(token []byte) bool {
	return lex.ResemblesInteger(token) || g.radix == 16 && lex.ResemblesHex(token)
}

// A digitGrammar reads each digit as a number.
type digitGrammar struct {
	undoable[struct{}]
	out   *sample.Sink
	batch [256]int64
}

func newDigitGrammar(j job) grammar { return &digitGrammar{out: j.out} }

func (g *digitGrammar) scan(text []byte, _ bool) (used int, f *report.Fault) {
	for used = g.run(text); used < len(text) && !lex.Is(text[used], lex.Stop); used++ {
		if c := text[used]; lex.Is(c, lex.Digit) {
			f = g.out.PutInt(int64(c - '0'))
		} else if !lex.Is(c, lex.Separator) {
			f = report.Stray(0, "is not a digit")
			if used > 0 && lex.Is(text[used-1], lex.Digit) && lex.Is(c, lex.HexLetter) {
				adviseHex(f)
			}
		}
		if f != nil {
			f.At = used
			break
		}
	}
	return used, f
}

// run takes the digits that start a text a batch at a time, for as long as it can.
func (g *digitGrammar) run(text []byte) (used int) {
	for {
		digits := text[used:min(used+len(g.batch), len(text))]
		digits = digits[:lex.Span(digits, lex.Digit)]
		for i, c := range digits {
			g.batch[i] = int64(c - '0')
		}
		if len(digits) == 0 || !g.out.PutBatch(g.batch[:len(digits)]) {
			return used
		}
		used += len(digits)
	}
}

func (g *digitGrammar) resembles(token []byte) bool { return lex.ResemblesInteger(token) }
