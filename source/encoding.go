package source

import (
	"bytes"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	// minText is the length from which bytes that are all printable are not so by chance.
	minText = 16
	// mostlyPrintable leaves room for titles in any script, and for the noise that
	// a serial log may open with.
	mostlyPrintable = 0.95
)

// A wideEncoding is one whose ASCII takes several bytes. All others are read as
// they are, as values are ASCII and a title's code page does not matter.
type wideEncoding struct {
	name     string
	mark     string
	unmarked string // the shape of its first ASCII character
	encoding encoding.Encoding
}

// wideEncodings has each mark before those that it starts with.
var wideEncodings = []*wideEncoding{
	{"UTF-32", "\xff\xfe\x00\x00", "?\x00\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", "\x00\x00\x00?", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"UTF-16", "\xff\xfe", "?\x00?\x00", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"UTF-16", "\xfe\xff", "\x00?\x00?", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// markedEncoding returns the encoding of input that is known to be text, from
// its first few bytes.
func markedEncoding(in *peeker) *wideEncoding {
	for _, e := range wideEncodings {
		if in.startsWith(e.mark) {
			return e
		}
	}
	for _, e := range wideEncodings {
		if in.startsWith(e.unmarked) {
			return e
		}
	}
	return nil
}

// textEncoding reports whether a prefix is text, and in which wide encoding, if any.
func textEncoding(prefix []byte) (wide *wideEncoding, isText bool) {
	if looksLikeText(prefix) {
		return nil, true
	}
	// Flips that are nearly all heads can start as a mark does, and small samples
	// have the zeros of ASCII, so the text itself must be convincing.
	for _, e := range wideEncodings {
		const enough = 8 << 10
		start, marked := prefix[:min(len(prefix), enough)], bytes.HasPrefix(prefix, []byte(e.mark))
		if !marked && 4*bytes.Count(start, []byte{0}) < len(start) {
			continue
		}
		text, err := e.encoding.NewDecoder().Bytes(start)
		if err != nil || !looksLikeText(text) {
			continue
		}
		hasRows := printableShare(text) >= mostlyPrintable && bytes.ContainsAny(text, "\n\r") && bytes.ContainsAny(text, "0123456789")
		if marked || hasRows || surveyText(text, false).plausible() {
			return e, true
		}
	}
	return nil, false
}

func looksLikeText(prefix []byte) bool {
	prefix = bytes.TrimPrefix(prefix, []byte(byteOrderMark))
	if printableShare(prefix) >= mostlyPrintable {
		return true
	}
	// In a short file, a title in another script can outweigh the values.
	if bytes.ContainsFunc(prefix, func(r rune) bool { return r < ' ' && printables[byte(r)] == 0 }) {
		return false
	}
	valueBytes := 0
	for line, rest := cutLine(prefix); len(line)+len(rest) > 0; line, rest = cutLine(rest) {
		if values, _, _ := bytes.Cut(line, []byte("#")); printableShare(values) == 1 || bytes.ContainsAny(values, ",;\t") && printableShare(values) > 0.5 {
			valueBytes += len(values)
		}
	}
	return valueBytes >= minText/2 && bytes.ContainsAny(prefix, "\n\r")
}

// printables has a 1 for each byte of plain text. A table needs no branch, which
// on random bytes would be most of detection's time.
var printables = func() (table [256]uint8) {
	for c := range table {
		if c >= ' ' && c <= '~' || is(byte(c), separator|stop) {
			table[c] = 1
		}
	}
	return table
}()

func printableShare(data []byte) float64 {
	printable := 0
	for _, c := range data {
		printable += int(printables[c])
	}
	if printable == len(data) {
		return 1
	}
	return float64(printable) / float64(len(data))
}

// transcode returns text in a wide encoding as UTF-8.
func (r *Reader) transcode(in *peeker, e *wideEncoding) *peeker {
	if e == nil {
		return in
	}
	r.details = append(r.details, e.name)
	return newPeeker(transform.NewReader(in, e.encoding.NewDecoder()))
}
