package source

// A vocabulary is a pair of names for the two sides. A text keeps to one, so
// that a message such as "1" among H and T is never taken for a flip.
type vocabulary string

const (
	zeroOne    vocabulary = "0 or 1"
	headsTails vocabulary = "H, T, heads or tails"
	trueFalse  vocabulary = "true or false"
)

type flipWord struct {
	text       string
	flip       uint64
	vocabulary vocabulary
}

// flipWords has each word before those that it starts with.
var flipWords = []flipWord{
	{"heads", 1, headsTails}, {"head", 1, headsTails}, {"h", 1, headsTails},
	{"tails", 0, headsTails}, {"tail", 0, headsTails}, {"true", 1, trueFalse}, {"t", 0, headsTails},
	{"false", 0, trueFalse},
}

// matchFlipWord returns the word at the start of text, in any case. It reports
// undecided if more text could make that a longer word.
func matchFlipWord(text []byte, final bool) (word *flipWord, undecided bool) {
	for i := range flipWords {
		word, n := &flipWords[i], 0
		for n < len(word.text) && n < len(text) && text[n]|0x20 == word.text[n] {
			n++
		}
		if n == len(word.text) {
			return word, false
		} else if n == len(text) && !final {
			return nil, true
		}
	}
	return nil, false
}

// isFlipWords reports whether a token is nothing but words for flips.
func isFlipWords(token []byte) bool {
	for len(token) > 0 {
		word, _ := matchFlipWord(token, true)
		if word == nil {
			return false
		}
		token = token[len(word.text):]
	}
	return true
}

// A flipGrammar reads flips, run together or separated.
type flipGrammar struct {
	undoable[vocabulary]
	out *sink
}

func newFlipGrammar(out *sink) grammar { return &flipGrammar{out: out} }

func (g *flipGrammar) scan(text []byte, final bool) (used int, f *fault) {
	for used < len(text) {
		switch c := text[used]; {
		case c|1 == '1' && g.accepts(zeroOne):
			used += g.out.AppendFlips(text[used:], '0')
		case is(c, stop):
			return used, nil
		case is(c, separator):
			used++
		default:
			word, undecided := matchFlipWord(text[used:], final)
			if undecided {
				return used, nil
			}
			if word == nil || !g.accepts(word.vocabulary) {
				return used, g.stray(used, c)
			}
			g.out.Put(word.flip, 1)
			used += len(word.text)
		}
	}
	return used, nil
}

func (g *flipGrammar) scanLines(text []byte) (used, lines int) {
	if g.state != zeroOne {
		return 0, 0
	}
	return g.out.AppendLines(text, 1)
}

func (g *flipGrammar) accepts(v vocabulary) bool {
	if g.state == "" {
		g.state = v
	}
	return g.state == v
}

func (g *flipGrammar) stray(at int, c byte) *fault {
	f := stray(at, "is not a flip")
	if g.state != "" {
		f.reason += " (" + string(g.state) + ")"
	}
	if is(c, digit) {
		f.hint = "for dice or readings use --from ints, and for a table --column; " + f.hint
	}
	return f
}

func (g *flipGrammar) resembles(token []byte) bool { return resemblesFlips(token) }

func resemblesFlips(token []byte) bool {
	return isFlipWords(token) || mostlyOf(token, func(c byte) bool { return c|1 == '1' || len(token) >= 8 && (c|0x20 == 'h' || c|0x20 == 't') })
}
