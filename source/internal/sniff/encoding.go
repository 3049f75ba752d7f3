package sniff

import (
	"bytes"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/unwrap"
)

// textEncoding reports whether a prefix is text, and in which wide encoding, if any.
func textEncoding(prefix []byte) (wide *unwrap.Encoding, isText bool) {
	if looksLikeText(prefix) {
		return nil, true
	}
	const enough = 8 << 10
	start := prefix[:min(len(prefix), enough)]
	hasZerosOfASCII := 4*bytes.Count(start, []byte{0}) >= len(start)
	// Flips that are nearly all heads can start as a mark does, and small samples
	// have the zeros of ASCII, so the text itself must be convincing.
	for _, e := range unwrap.Encodings {
		marked := bytes.HasPrefix(prefix, []byte(e.Mark))
		if !marked && !hasZerosOfASCII {
			continue
		}
		text, err := e.Decode(start)
		if err != nil || !looksLikeText(text) {
			continue
		}
		hasRows := isMostlyPrintable(text) && bytes.ContainsAny(text, "\n\r") && bytes.ContainsAny(text, "0123456789")
		if marked || hasRows || tokenise(Prefix{Data: text}).plausible() {
			return e, true
		}
	}
	return nil, false
}

// isMostlyPrintable leaves one byte in twenty for titles in any script, and for
// the noise that a serial log may open with.
func isMostlyPrintable(data []byte) bool { return 20*lex.Printable(data) >= 19*len(data) }

func looksLikeText(prefix []byte) bool {
	if prefix = lex.TrimMark(prefix); isMostlyPrintable(prefix) {
		return true
	}
	// In a short file, a title in another script can outweigh the values.
	if bytes.ContainsFunc(prefix, func(r rune) bool { return r < ' ' && lex.Printable([]byte{byte(r)}) == 0 }) {
		return false
	}
	valueBytes := 0
	for line, rest := lex.CutLine(prefix); len(line)+len(rest) > 0; line, rest = lex.CutLine(rest) {
		values, _, _ := bytes.Cut(line, []byte("#"))
		printable := lex.Printable(values)
		if isRow := bytes.ContainsAny(values, ",;\t") && 2*printable > len(values); isRow || printable == len(values) {
			valueBytes += len(values)
		}
	}
	return valueBytes >= minText/2 && bytes.ContainsAny(prefix, "\n\r")
}
