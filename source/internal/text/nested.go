package text

import (
	"bytes"
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// A nestedDecoder runs a scanner on text whose structure is in its brackets and
// not in its lines, so that no line can be skipped alone.
type nestedDecoder struct {
	place
	plan    *plan.Text
	scanner scanner
}

func (d *nestedDecoder) Decode(text []byte, final bool) (used int, err error) {
	if d.line == 0 && d.column == 0 {
		if len(text) < len(lex.ByteOrderMark) && !final {
			return 0, nil
		}
		used = len(text) - len(lex.TrimMark(text))
	}
	for d.line < d.plan.FirstLine && used < len(text) {
		d.pass(text[used : used+1])
		used++
	}
	rest := text[used:]
	n, f := d.scanner.scan(rest, final)
	if f != nil {
		d.pass(rest[:f.At])
		rest, f.At = rest[f.At:], 0
		return used + n, d.errorAt(rest, f)
	}
	d.pass(rest[:n])
	if final {
		err = d.scanner.finish()
	}
	return used + n, err
}

// pass moves the place over some text.
func (d *nestedDecoder) pass(text []byte) {
	if end := max(bytes.LastIndexByte(text, '\n'), bytes.LastIndexByte(text, '\r')); end >= 0 {
		lines := text[:end+1]
		d.line += int64(bytes.Count(lines, []byte("\n")) + bytes.Count(lines, []byte("\r")) - bytes.Count(lines, []byte("\r\n")))
		if d.afterCR && lines[0] == '\n' {
			d.line--
		}
		d.column = 0
		d.afterCR = text[end] == '\r'
		text = text[end+1:]
	}
	for _, c := range text {
		d.afterCR = false
		if utf8.RuneStart(c) {
			d.column++
		}
	}
}
