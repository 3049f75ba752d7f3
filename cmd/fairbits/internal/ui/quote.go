package ui

import (
	"fmt"
	"strings"
)

// ShellWord quotes a word, if a shell would not take it as it is. The result is
// printable, and a shell reads it back as the same bytes.
func ShellWord(word string) string {
	const safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:=+,@-"
	switch {
	case word != "" && strings.Trim(word, safe) == "":
		return word
	case Printable(word) == word:
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	case strings.HasSuffix(word, "\n"):
		// $(...) drops last newlines, so they need the quotes that older shells lack.
		return ShellWord(word[:len(word)-1]) + `$'\n'`
	}
	return `"$(printf '` + printfFormat(word) + `')"`
}

// printfFormat returns the format, in plain ASCII, for which printf(1) writes word.
func printfFormat(word string) string {
	const special = `%\'!` // to printf, to the quotes around it, and to bash's history
	var format []byte
	for i, c := range []byte(word) {
		startsFlag := i == 0 && c == '-'
		if startsFlag || c < ' ' || c > '~' || strings.IndexByte(special, c) >= 0 {
			format = fmt.Appendf(format, `\%03o`, c)
		} else {
			format = append(format, c)
		}
	}
	return string(format)
}
