package lex

import "bytes"

// MaxLabel is how far into its line a label may end.
const MaxLabel = 64

// A Label names the values of a line, as in "D0:", "bits=", "Reading #7:" or "$1 =".
type Label struct {
	Name []byte
	End  int // where the values start
}

// CutLabel reads the start of a line, where times may stand before the label. It
// reports false if there is none.
func CutLabel(line []byte) (_ Label, ok bool) {
	line = line[:LineLength(line[:min(len(line), MaxLabel)])]
	if label, ok := cutName(line); ok {
		return label, true
	}
	return cutChannelNumber(line)
}

// IsNumber reports a label such as "3:", with which a logic analyser names a channel. So does a time such as 3:15 start.
func (l Label) IsNumber() bool { return All(l.Name, Digit) }

func cutChannelNumber(line []byte) (_ Label, ok bool) {
	const mostDigits = 2
	name, rest, found := bytes.Cut(line, []byte(":"))
	touchesValue := len(rest) > 0 && Is(rest[0], HexDigit)
	if !found || len(name) > mostDigits || !All(name, Digit) || !touchesValue {
		return Label{}, false
	}
	return Label{Name: name, End: len(name) + 1}, true
}

func cutName(line []byte) (_ Label, ok bool) {
	start := stampsLength(line)
	if start == len(line) || !startsLabel(line[start]) {
		return Label{}, false
	}
	end := start
	for end < len(line) && continuesLabel(line[end]) {
		end++
	}
	if end == len(line) || line[end] != ':' && line[end] != '=' {
		return Label{}, false
	}
	return Label{Name: bytes.TrimRight(line[start:end], " \t"), End: end + 1}, true
}

func startsLabel(c byte) bool    { return startsKey(c) || c == '$' }
func continuesLabel(c byte) bool { return continuesKey(c) || Is(c, Blank) || c == '#' || c == '$' }

// stampsLength returns that of the times, dates and arrows that start a line. A value is none of those.
func stampsLength(line []byte) (n int) {
	for n = Span(line, Blank); n < len(line) && !startsLabel(line[n]); n += Span(line[n:], Blank) {
		length := bytes.IndexAny(line[n:], " \t")
		if length < 0 {
			return n
		}
		word := line[n : n+length]
		isBracketed := word[0] == '[' && word[length-1] == ']'
		if !isBracketed && (!bytes.ContainsAny(word, ":/->") || Classify(word).Has(Decimal)) {
			return n
		}
		n += length
	}
	return n
}

// Stem returns a name without its digits, which number the lines or the channels.
func Stem(name []byte) string {
	return string(bytes.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return -1
		}
		return r
	}, name))
}

// IndexReach is how much of a line shows whether it starts with an index.
const IndexReach = 24

// IndexLength returns the length of a number in brackets that starts a line, as in
// "[03] 0c24", or 0. One that no value follows, or only one in brackets, is a value itself.
func IndexLength(line []byte) int {
	line = line[:LineLength(line[:min(len(line), IndexReach)])]
	inner, rest, closed := bytes.Cut(line, []byte("]"))
	inner, opened := bytes.CutPrefix(inner, []byte("["))
	digits := bytes.TrimSpace(inner)
	if !opened || !closed || !Classify(digits).Has(HexDigits|Decimal) {
		return 0
	}
	rest = bytes.TrimPrefix(rest, []byte(":"))
	value := rest[Span(rest, Blank):]
	if len(value) == len(rest) || len(value) == 0 || Is(value[0], Separator|Stop) && value[0] != '"' {
		return 0
	}
	return len(line) - len(rest)
}

// HexLabelReach is how much of a line shows whether it starts with a label that could pass for hex.
const HexLabelReach = 16

// HexLabelLength returns the length of such a label, as in "D0:09 23", or 0.
// Bytes that are joined by colons have more of those, or are only two.
func HexLabelLength(line []byte) int {
	const longest = 6 // for which the reach would show a second colon
	line = line[:LineLength(line[:min(len(line), HexLabelReach)])]
	name, rest, found := bytes.Cut(line, []byte(":"))
	rest = bytes.TrimSpace(rest)
	isSecondOfTwo := len(rest) == len(name) && All(rest, HexDigit)
	if !found || len(name) > longest || !All(name, HexDigit) || len(rest) == 0 || isSecondOfTwo || bytes.Contains(rest, []byte(":")) {
		return 0
	}
	return len(name) + 1
}
