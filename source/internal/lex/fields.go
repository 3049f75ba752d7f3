package lex

import (
	"bytes"
	"unicode/utf8"
)

// A Field is one key:value or key=value of a line. Its cell runs up to the next
// key or delimiter, and so holds any unit too.
type Field struct {
	Key []byte
	Cell
}

// SplitFields appends the fields of a line, and returns what stands before the first.
func SplitFields(fields []Field, line []byte) (_ []Field, lead []byte) {
	line, _, _ = bytes.Cut(line, []byte("#"))
	key, start, value := nextKey(line, 0)
	lead = line[:start]
	for key != nil {
		f := Field{Key: key, Cell: Cell{At: value}}
		key, start, value = nextKey(line, value)
		f.Text = cutAtDelimiter(line[f.At:start])
		for len(f.Text) > 0 && Is(f.Text[len(f.Text)-1], Blank) {
			f.Text = f.Text[:len(f.Text)-1]
		}
		fields = append(fields, f)
	}
	return fields, lead
}

func startsKey(c byte) bool { return Is(c, Letter) || c == '_' || c >= utf8.RuneSelf }

func continuesKey(c byte) bool {
	return Is(c, Letter|Digit|keyMark) || c >= utf8.RuneSelf
}

// nextKey finds the first key from a place on, with where it and its value start.
func nextKey(line []byte, from int) (key []byte, start, value int) {
	for start = from; start < len(line); {
		end := start + 1
		if !continuesKey(line[start]) {
			start = end
			continue
		}
		for end < len(line) && continuesKey(line[end]) {
			end++
		}
		mark := end + Span(line[end:], Blank)
		if startsKey(line[start]) && mark < len(line) && (line[mark] == ':' || line[mark] == '=') {
			return line[start:end], start, mark + 1 + Span(line[mark+1:], Blank)
		}
		start = end
	}
	return nil, len(line), len(line)
}

// cutAtDelimiter keeps a comma between digits, which is a decimal one.
func cutAtDelimiter(text []byte) []byte {
	for i, c := range text {
		if c == ';' || c == '|' || c == '\t' || c == ',' && (i+1 == len(text) || !Is(text[i+1], Digit)) {
			return text[:i]
		}
	}
	return text
}

// Unit returns what follows the number that a field starts with, if it starts with one.
func (f Field) Unit() []byte {
	text := WithPoint(f.Text)
	_, n := DecimalPrefix(text)
	if digits, isHex := CutPrefix(text, 'x'); isHex {
		n = len(text) - len(digits) + Span(digits, HexDigit)
	}
	if n == 0 {
		return nil
	}
	return bytes.TrimLeft(f.Text[n:], " ")
}
