package sniff

import (
	"bytes"
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/unwrap"
)

// textEncoding reports whether a prefix is text, and in which wide encoding, if any.
func textEncoding(p Prefix) (wide *unwrap.Encoding, isText bool) {
	prefix := p.Data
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
		if marked || hasRows || showsValues(Prefix{text, p.Whole && len(start) == len(prefix)}) {
			return e, true
		}
	}
	return nil, false
}

// showsValues reports whether a text has values, or a layout that small samples do
// not spell by chance.
func showsValues(p Prefix) bool {
	d := tokenise(p)
	if first, _, found := startOfJSON(d); d.plausible() || largestLabelGroup(d) != nil || found && readTree(d.from(first), d.whole, false).hasKeys {
		return true
	}
	// Readings around 100 are all letters.
	f, _ := findBase64(d, plan.Request{})
	return f != nil && bytes.ContainsAny(p.Data, "0123456789+/=\n\r")
}

// mayBeWideBase64 reports whether binary samples are all characters of base64, with
// letters of both cases. Readings would hardly miss the codes between those.
func mayBeWideBase64(prefix []byte) bool {
	if !bytes.Contains(prefix[:min(len(prefix), 4)], []byte{0}) {
		return false
	}
	text := bytes.TrimRight(bytes.ReplaceAll(prefix[:min(len(prefix), ReviewedBytes)], []byte{0}, nil), "=\r\n")
	return len(text) >= minText && lex.All(text, lex.Base64) && bytes.Contains(text, []byte("A")) && !bytes.Equal(text, bytes.ToUpper(text))
}

// isMostlyPrintable leaves one byte in twenty for titles in any script, and for
// the noise that a serial log may open with.
func isMostlyPrintable(data []byte) bool {
	inSigns := bytes.Count(data, []byte(lex.MinusSign)) * len(lex.MinusSign)
	return 20*(lex.Printable(data)+inSigns) >= 19*len(data)
}

// isOtherScript reports separate words in UTF-8, with more characters beyond ASCII than flips would spell by chance.
func isOtherScript(data []byte) bool {
	const fewestFurtherBytes = 16
	end := bytes.LastIndexAny(data, " \n\r")
	words := data[:max(end, 0)]
	return len(data)-end < lex.MaxNumber && utf8.Valid(words) && len(words)-utf8.RuneCount(words) >= fewestFurtherBytes
}

func looksLikeText(prefix []byte) bool {
	prefix = lex.TrimMark(prefix)
	if isMostlyPrintable(prefix) {
		return true
	}
	// In a short file, a title in another script can outweigh the values.
	if bytes.ContainsFunc(prefix, func(r rune) bool { return r < ' ' && lex.Printable([]byte{byte(r)}) == 0 }) {
		return false
	}
	if isOtherScript(prefix) {
		return true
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
