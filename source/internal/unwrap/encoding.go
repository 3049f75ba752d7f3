package unwrap

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/fairbits/fairbits/source/internal/window"
)

// An Encoding is one whose ASCII takes several bytes. All others are read as they
// are, as values are ASCII and a title's code page does not matter.
type Encoding struct {
	Name     string
	Mark     string
	unmarked string // the shape of its first ASCII character
	encoding encoding.Encoding
}

// Encodings has each mark before those that it starts with.
var Encodings = []*Encoding{
	{"UTF-32", "\xff\xfe\x00\x00", "?\x00\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", "\x00\x00\x00?", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"UTF-16", "\xff\xfe", "?\x00?\x00", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"UTF-16", "\xfe\xff", "\x00?\x00?", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// EncodingOf returns the wide encoding of input that is known to be text, from
// its first few bytes, or nil.
func EncodingOf(in *window.Reader) *Encoding {
	for _, e := range Encodings {
		if in.StartsWith(e.Mark) {
			return e
		}
	}
	for _, e := range Encodings {
		if in.StartsWith(e.unmarked) {
			return e
		}
	}
	return nil
}

// Decode returns text as UTF-8.
func (e *Encoding) Decode(text []byte) ([]byte, error) { return e.encoding.NewDecoder().Bytes(text) }

// Transcode returns the input as UTF-8.
func (e *Encoding) Transcode(in *window.Reader) *window.Reader {
	return window.NewReader(transform.NewReader(in, e.encoding.NewDecoder()))
}
