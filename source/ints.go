package source

import (
	"math"
	"strconv"
)

const (
	// maxDigits is the length of the longest 64-bit number. More digits in a row
	// can only be single digits run together.
	maxDigits = 20
	maxNumber = 64 // bytes
	// countedLines is how many lines must count up before their first number is
	// taken for an index.
	countedLines = 16
)

// parseInteger reads a whole number: decimal, in hex after 0x, or with a fraction
// of zero, as spreadsheets and NumPy write it. One that needs all 64 bits keeps
// its low ones, and stays too wide.
func parseInteger(token []byte) (int64, bool) {
	if n := len(token); n > 0 && n < 19 && span(token, digit) == n {
		var v int64
		for _, c := range token {
			v = v*10 + int64(c-'0')
		}
		return v, true
	}
	digits, isHex := cutHexPrefix(token)
	base := 10
	if isHex {
		base = 16
	}
	if v, err := strconv.ParseUint(string(digits), base, 64); err == nil {
		return int64(v&math.MaxInt64 | v>>63<<62), true
	}
	if v, err := strconv.ParseInt(string(token), 10, 64); err == nil {
		return v, true
	}
	v, ok := parseDecimal(token)
	return int64(v), ok && v == math.Trunc(v) && math.Abs(v) < 1<<53
}

// An intGrammar reads whole numbers, or single digits.
type intGrammar struct {
	undoable[intState]
	out *sink
}

type intState struct {
	digits  bool // each digit is a value
	decided bool
	onLine  int   // values on this line so far
	first   int64 // the first of them, or of the line before
	counted int   // lines in a row whose first value was one more than the last's
}

func newIntGrammar(out *sink) grammar { return &intGrammar{out: out} }

func newDigitGrammar(out *sink) grammar {
	return &intGrammar{undoable[intState]{state: intState{digits: true, decided: true}}, out}
}

func (g *intGrammar) beginLine() {
	g.undoable.beginLine()
	if g.state.onLine < 2 {
		g.state.counted = 0
	}
	g.state.onLine = 0
}

func (g *intGrammar) scan(text []byte, final bool) (used int, f *fault) {
	for used < len(text) && !is(text[used], stop) {
		rest, n := text[used:], 1
		switch {
		case is(rest[0], separator):
		case g.state.digits && is(rest[0], digit):
			f = g.out.putNumber(int64(rest[0] - '0'))
		case g.state.digits:
			f = stray(0, "is not a digit")
		case !g.state.decided && span(rest[:min(len(rest), maxDigits+1)], digit) > maxDigits:
			g.state.digits, g.state.decided, n = true, true, 0
		default:
			if n = tokenLength(rest, maxNumber); n == len(rest) && n < maxNumber && !final {
				return used, nil
			}
			f = g.number(rest[:n])
		}
		if f != nil {
			f.at = used
			return used, f
		}
		used += n
	}
	return used, nil
}

func (g *intGrammar) number(token []byte) *fault {
	v, ok := parseInteger(token)
	if !ok || len(token) == maxNumber {
		return notAnInteger(token)
	}
	s := &g.state
	if s.onLine == 0 && v == s.first+1 && s.counted >= countedLines {
		return &fault{reason: "counts the lines, so it is an index and no sample", hint: "name the column of samples with --column, or try --from auto", certain: true}
	}
	if f := g.out.putNumber(v); f != nil {
		if len(token) > 5 && span(token, digit) == len(token) {
			f.hint += "; if each digit is a sample, use --from digits"
		}
		return f
	}
	if s.onLine == 0 {
		if s.counted++; v != s.first+1 {
			s.counted = 0
		}
		s.first = v
	}
	s.decided, s.onLine = true, min(s.onLine+1, 2)
	return nil
}

func notAnInteger(token []byte) *fault {
	if _, ok := parseDecimal(token); !ok {
		return stray(0, "is not an integer")
	}
	if span(token, digit) == len(token) {
		return &fault{reason: "is too long for one number", hint: "if each digit is a sample, use --from digits", certain: true}
	}
	return &fault{reason: "is not a whole number", hint: "save the converter's raw counts, with no scaling and no thousands separators", certain: true}
}

func (g *intGrammar) resembles(token []byte) bool { return resemblesInteger(token) }

func resemblesInteger(token []byte) bool {
	_, ok := parseInteger(token)
	return ok || mostlyOf(token, func(c byte) bool { return is(c, digit) })
}
