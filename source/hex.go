package source

import "io"

// runDigits is the length from which a token of hex is a run, which line ends may
// cut anywhere. A shorter one is a number of whole bytes.
const runDigits = 16

// A hexGrammar reads hex digits, or hands over to a dump.
type hexGrammar struct {
	undoable[hexState]
	out *sink
	// wholeBytes is set where half a byte at the end would mean nothing.
	wholeBytes bool
}

type hexState struct {
	decided bool // it is known whether this is a dump
	runs    bool
	odd     bool // half a byte is open
	isDump  bool
	dump    dump
}

func newHexGrammar(out *sink) grammar { return &hexGrammar{out: out} }

func (g *hexGrammar) scan(text []byte, final bool) (used int, f *fault) {
	s := &g.state
	if !s.decided {
		isDump, undecided := startsDump(text, final)
		if undecided {
			return 0, nil
		}
		s.isDump, s.decided = isDump, true
	}
	if s.isDump {
		return s.dump.scan(g.out, text, final)
	}
	for used < len(text) && !is(text[used], stop) {
		n := 1
		if c := text[used]; !is(c, separator) && c != ':' {
			n, f = g.token(text[used:], final)
		}
		if f != nil {
			f.at += used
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
func (g *hexGrammar) token(text []byte, final bool) (used int, f *fault) {
	digits, prefixed := cutHexPrefix(text)
	if g.state.runs && (!prefixed || g.state.odd) && is(text[0], digit|hexLetter) {
		return g.run(text, final), nil
	}
	if used = g.out.AppendHexPairs(text); used > 0 {
		return used, nil
	}
	var value uint64
	n := 0
	for ; n < min(len(digits), runDigits) && is(digits[n], digit|hexLetter); n++ {
		value = value<<4 | uint64(hexValue(digits[n]))
	}
	used = len(text) - len(digits) + n
	switch {
	case n == runDigits:
		g.state.runs = true
	case n == len(digits) && !final:
		return 0, nil
	case n == 0 || n < len(digits) && !is(digits[n], separator|stop) && digits[n] != ':':
		return 0, stray(0, "is not hex")
	case n == 1:
		n = 2 // many programs leave out a byte's leading zero
	case n%2 == 1:
		return 0, oddHex(text[:used])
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

func oddHex(token []byte) *fault {
	if string(token) == "0000000" {
		return &fault{reason: "starts a dump by od or plain hexdump, whose byte order is not known", hint: "dump it with xxd or hexdump -C, or give the file itself", certain: true}
	}
	return &fault{reason: "has an odd number of hex digits", hint: "for readings that start with 0x use --from ints; " + skipHint}
}

func (g *hexGrammar) finish() error {
	switch {
	case g.state.dump.repeating:
		return &InputError{Reason: "the dump ends in a * line, so its length is not known", Hint: "dump it again, whole", Err: io.ErrUnexpectedEOF}
	case g.state.odd && g.wholeBytes:
		return &InputError{Reason: "the hex ends in half a byte", Hint: "check that the file is whole", Err: io.ErrUnexpectedEOF}
	}
	return nil
}

func (g *hexGrammar) resembles(token []byte) bool { return resemblesHex(token) }

func resemblesHex(token []byte) bool {
	digits, _ := cutHexPrefix(token)
	return span(digits, digit|hexLetter) == len(digits) || len(digits) >= 8 && mostlyOf(digits, func(c byte) bool { return is(c, digit|hexLetter) })
}
