// Package lex cuts text into lines, tokens, cells and fields, and parses single
// values. Sniffing and decoding share it, so they cannot disagree on a token.
package lex

import "bytes"

// The kinds of a byte of text.
const (
	Separator = 1 << iota // stands between values
	Stop                  // ends the values of a line
	Blank
	Digit
	HexLetter
	Letter
	Base64  // in either alphabet
	keyMark // may stand within the key of a field

	HexDigit = Digit | HexLetter
)

// Marks that editors leave in a text.
const (
	ByteOrderMark = "\xef\xbb\xbf"
	DOSEndOfFile  = '\x1a'
)

// MaxTitles is the most lines that may stand above the values, comments aside.
const MaxTitles = 32

// Base64Run is the length from which a token of base64 is no word of a title.
const Base64Run = 16

var kindOf = func() (kinds [256]uint8) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for kind, members := range map[uint8]string{
		Separator: " \t\f\v,;|\"'[](){}" + string(DOSEndOfFile),
		Stop:      "\n\r#",
		Blank:     " \t",
		Digit:     "0123456789",
		HexLetter: "abcdefABCDEF",
		Letter:    letters,
		keyMark:   "_.-/[]()%",
		Base64:    letters + "0123456789+/-_",
	} {
		for _, c := range []byte(members) {
			kinds[c] |= kind
		}
	}
	return kinds
}()

// Is reports whether a byte is of one of the kinds.
func Is(c byte, kinds uint8) bool { return kindOf[c]&kinds != 0 }

// Span returns the length of the start of text whose bytes are of the kinds.
func Span(text []byte, kinds uint8) int {
	for i, c := range text {
		if !Is(c, kinds) {
			return i
		}
	}
	return len(text)
}

// All reports whether text has some bytes, and only those of the kinds.
func All(text []byte, kinds uint8) bool { return len(text) > 0 && Span(text, kinds) == len(text) }

// TokenLength returns the length of the token at the start of text, up to limit.
func TokenLength(text []byte, limit int) int {
	for i, c := range text[:min(len(text), limit)] {
		if Is(c, Separator|Stop) {
			return i
		}
	}
	return min(len(text), limit)
}

// LineLength returns the length of the first line, without its end.
func LineLength(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

// CutLine returns the first line of text, and what follows its end.
func CutLine(text []byte) (line, rest []byte) {
	n := LineLength(text)
	if n+1 < len(text) && text[n] == '\r' && text[n+1] == '\n' {
		return text[:n], text[n+2:]
	}
	return text[:n], text[min(n+1, len(text)):]
}

// CutToken returns the first token of a line, which is empty at its end or its
// comment, and what follows.
func CutToken(line []byte) (token, rest []byte) {
	line = line[Span(line, Separator):]
	n := TokenLength(line, len(line))
	return line[:n], line[n:]
}

// Tokens returns those of a line, up to its comment.
func Tokens(line []byte) (all [][]byte) {
	for token, rest := CutToken(line); len(token) > 0; token, rest = CutToken(rest) {
		all = append(all, token)
	}
	return all
}

// TrimMark drops a byte-order mark from the start of text.
func TrimMark(text []byte) []byte { return bytes.TrimPrefix(text, []byte(ByteOrderMark)) }
