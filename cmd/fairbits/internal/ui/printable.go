package ui

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Printable returns text with Go's escapes for all that a terminal might obey
// rather than show: control codes, marks that reorder or hide text, and bytes
// that are not UTF-8.
func Printable(text string) string {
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
		invalid := r == utf8.RuneError && size == 1
		if invalid || !strconv.IsGraphic(r) {
			shown.WriteString(spell(text[:size]))
		} else {
			shown.WriteString(text[:size])
		}
		text = text[size:]
	}
	return shown.String()
}
