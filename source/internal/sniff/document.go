package sniff

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A document is a prefix cut into lines and tokens, which every phase shares.
type document struct {
	text  []byte
	whole bool
	lines []line // all of them, so that the index is the number from 0
	// values are the tokens of the lines that hold values, and otherBytes counts
	// those of titles and messages.
	values     []token
	otherBytes int
}

type line struct {
	text      []byte
	tokens    int32
	hasValues bool
	cut       bool // the prefix ends within it
}

type token struct {
	text  []byte
	line  int32
	class lex.Class
}

func newToken(text []byte, line int) token { return token{text, int32(line), lex.Classify(text)} }

func tokenise(p Prefix) *document {
	d := &document{text: lex.TrimMark(p.Data), whole: p.Whole}
	lines := bytes.Count(d.text, []byte("\n")) + 1
	d.lines, d.values = make([]line, 0, lines), make([]token, 0, lines)
	for rest := d.text; len(rest) > 0; {
		var text []byte
		before := len(rest)
		text, rest = lex.CutLine(rest)
		d.add(line{text: text, cut: len(text) == before && !p.Whole})
	}
	d.dropHexTitle()
	return d
}

// dropHexTitle takes a first line such as "adc" or "face" for a title, if no value
// below it has a letter, or is padded to its length.
func (d *document) dropHexTitle() {
	if len(d.values) < 2 {
		return
	}
	first, l := d.values[0], &d.lines[d.values[0].line]
	isAlike := func(t token) bool {
		return !t.class.Has(lex.Decimal) || len(t.text) == len(first.text) && len(t.text)%2 == 0 && t.text[0] == '0'
	}
	const shortestWord = 3
	isWord := len(first.text) >= shortestWord && lex.All(first.text, lex.HexLetter) && bytes.Count(first.text, first.text[:1]) < len(first.text)
	if l.tokens == 1 && isWord && !slices.ContainsFunc(d.values[1:], isAlike) {
		l.hasValues = false
		d.values = d.values[1:]
		d.otherBytes += len(first.text)
	}
}

// from returns the text from the start of a line on.
func (d *document) from(line int) []byte {
	rest := d.text
	for range line {
		_, rest = lex.CutLine(rest)
	}
	return rest
}

func (d *document) add(l line) {
	text := l.text[lex.Span(l.text, lex.Blank):]
	text = text[lex.IndexLength(text):]
	if isColonBytes(text) {
		text = bytes.ReplaceAll(text, []byte(":"), []byte(" "))
	}
	start := len(d.values)
	size := 0
	classes := true
	for word, rest := lex.CutToken(text); len(word) > 0; word, rest = lex.CutToken(rest) {
		if isRun := len(word) > lex.MaxDigits && lex.All(word, lex.HexDigit) || len(word) >= lex.MaxNumber; l.cut && len(rest) == 0 && !isRun {
			text = text[:len(text)-len(word)]
			break // it may be part of a number
		}
		if l.cut && len(rest) == 0 {
			word = withoutCutWord(word)
		}
		t := newToken(word, len(d.lines))
		d.values = append(d.values, t)
		size += len(word)
		classes = classes && t.class.Has(lex.Value)
	}
	l.tokens = int32(len(d.values) - start)
	l.hasValues = l.tokens > 0 && (classes || lex.IsData(text, lex.ResemblesValue))
	if !l.hasValues {
		d.values, d.otherBytes = d.values[:start], d.otherBytes+size
	}
	d.lines = append(d.lines, l)
}

// withoutCutWord drops what the end of the prefix left of the last in a run of
// words for flips.
func withoutCutWord(run []byte) []byte {
	for spare := range len("tails") {
		if whole := run[:len(run)-spare]; lex.IsFlipWords(whole) {
			return whole
		}
	}
	return run
}

// isColonBytes reports whether a line starts with more pairs of hex digits and
// colons than a time of day has.
func isColonBytes(text []byte) bool {
	const pairs = 4
	text = text[lex.Span(text, lex.Blank):]
	for i := range pairs {
		if len(text) < 3*pairs || text[3*i+2] != ':' || !lex.All(text[3*i:3*i+2], lex.HexDigit) {
			return false
		}
	}
	return true
}

func (d *document) valueBytes() (n int) {
	for _, t := range d.values {
		n += len(t.text)
	}
	return n
}

// isMostlyStray reports whether most lines of values have a token that is none.
func (d *document) isMostlyStray() bool {
	var lines, stray int
	last := int32(-1)
	lastStray := int32(-1)
	for _, t := range d.values {
		if t.line != last {
			lines, last = lines+1, t.line
		}
		if t.line != lastStray && !t.class.Has(lex.Value|lex.Decimal) {
			stray, lastStray = stray+1, t.line
		}
	}
	return stray > 1 && 2*stray > lines
}

// plausible reports whether the text has any claim to be values.
func (d *document) plausible() bool {
	return d.valueBytes() > d.otherBytes || slices.ContainsFunc(d.lines, func(l line) bool { return isPlainDump(l.text) })
}

// opening yields the lines that may be the first with values: those that are
// neither blank nor comments, up to the first that has values, or the last that
// could follow titles. Each comes with the number of titles above it.
func (d *document) opening(yield func(number, titles int) bool) {
	titles := 0
	for i, l := range d.lines {
		if l.tokens == 0 {
			continue
		}
		if !yield(i, titles) || l.hasValues && !isRuler(l.text) || titles == lex.MaxTitles {
			return
		}
		titles++
	}
}

// refuseAt returns an error at a token.
func (d *document) refuseAt(t token, reason, hint string, offers ...report.Offer) error {
	text := d.lines[t.line].text
	at := 0
	for word, rest := lex.CutToken(text); len(word) > 0; word, rest = lex.CutToken(rest) {
		if bytes.Equal(word, t.text) {
			at = len(text) - len(rest) - len(word)
			break
		}
	}
	return &report.Error{Line: int64(t.line) + 1, Column: int64(utf8.RuneCount(text[:at])) + 1, Text: report.Excerpt(t.text), Reason: reason, Hint: hint, Offers: offers}
}
