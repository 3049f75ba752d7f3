package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// printable returns text with Go's escapes for all that a terminal might obey
// rather than show: control codes, marks that reorder or hide text, and bytes
// that are not UTF-8.
func printable(text string) string {
	return escape(text, func(char string) string { return strings.Trim(strconv.QuoteToASCII(char), `"`) })
}

// printableJSON does the same for one line of JSON, whose values stay as they
// are. Package json escapes only the first 32 control codes.
func printableJSON(text string) string {
	return escape(text, func(char string) (escaped string) {
		for _, unit := range utf16.Encode([]rune(char)) {
			escaped += fmt.Sprintf(`\u%04x`, unit)
		}
		return escaped
	})
}

func escape(text string, spell func(char string) string) string {
	var shown strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if invalid := r == utf8.RuneError && size == 1; invalid || !strconv.IsGraphic(r) {
			shown.WriteString(spell(text[:size]))
		} else {
			shown.WriteString(text[:size])
		}
		text = text[size:]
	}
	return shown.String()
}

// A printableWriter makes each line printable. No write may end inside a character.
type printableWriter struct {
	io.Writer
	escape func(line string) string
}

func (w printableWriter) Write(p []byte) (int, error) {
	lines := strings.Split(string(p), "\n")
	for i, line := range lines {
		lines[i] = w.escape(line)
	}
	if _, err := io.WriteString(w.Writer, strings.Join(lines, "\n")); err != nil {
		return 0, err
	}
	return len(p), nil
}
