package source

import (
	"bytes"
	"strconv"
)

// The classes of a byte of text.
const (
	separator = 1 << iota // stands between values
	stop                  // ends the values of a line
	digit
	hexLetter
	letter
)

const (
	byteOrderMark = "\xef\xbb\xbf"
	dosEndOfFile  = '\x1a'
	// maxShown bounds the text that an error quotes.
	maxShown = 24
)

var classOf = func() (classes [256]uint8) {
	for class, members := range map[uint8]string{
		separator: " \t\f\v,;|\"'[](){}" + string(dosEndOfFile),
		stop:      "\n\r#",
		digit:     "0123456789",
		hexLetter: "abcdefABCDEF",
		letter:    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
	} {
		for _, c := range []byte(members) {
			classes[c] |= class
		}
	}
	return classes
}()

func is(c byte, classes uint8) bool { return classOf[c]&classes != 0 }

// span returns the length of the start of text whose bytes are in the classes.
func span(text []byte, classes uint8) int {
	for i, c := range text {
		if !is(c, classes) {
			return i
		}
	}
	return len(text)
}

// tokenLength returns the length of the token at the start of text, up to limit.
func tokenLength(text []byte, limit int) int {
	for i, c := range text[:min(len(text), limit)] {
		if is(c, separator|stop) {
			return i
		}
	}
	return min(len(text), limit)
}

// lineLength returns the length of the first line, without its end.
func lineLength(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

// cutLine returns the first line of text, and what follows its end.
func cutLine(text []byte) (line, rest []byte) {
	n := lineLength(text)
	if bytes.HasPrefix(text[n:], []byte("\r\n")) {
		return text[:n], text[n+2:]
	}
	return text[:n], text[min(n+1, len(text)):]
}

// tokens returns those of a line, up to its comment.
func tokens(line []byte) (all [][]byte) {
	for {
		line = line[span(line, separator):]
		n := tokenLength(line, len(line))
		if n == 0 {
			return all
		}
		all, line = append(all, line[:n]), line[n:]
	}
}

// hexValue takes a hex digit. Only the letters have bit 6 set.
func hexValue(c byte) byte { return c&15 + c>>6*9 }

func cutHexPrefix(token []byte) (digits []byte, found bool) {
	if len(token) >= 2 && token[0] == '0' && token[1]|0x20 == 'x' {
		return token[2:], true
	}
	return token, false
}

// parseDecimal reads any decimal number, and none of the words that strconv takes for one.
func parseDecimal(token []byte) (float64, bool) {
	if len(token) == 0 || !is(token[len(token)-1], digit) && token[len(token)-1] != '.' || bytes.ContainsAny(token, "xX_") {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(token), 64)
	return v, err == nil
}

// mostlyOf reports whether three quarters of a token's bytes pass a test, and
// none is a mark that a date or a time would have.
func mostlyOf(token []byte, test func(byte) bool) bool {
	passed := 0
	for _, c := range token {
		if test(c) {
			passed++
		}
	}
	return 4*passed >= 3*len(token) && (len(token) > 32 || !bytes.ContainsAny(token, ":/-"))
}

// isData reports whether a line is values, perhaps with a slip among them, and so
// must not pass for a title.
func isData(line []byte, resembles func(token []byte) bool) bool {
	var numbers, alike, alikeBytes, allBytes int
	all := tokens(line)
	for _, token := range all {
		if _, ok := parseDecimal(token); ok {
			numbers++
		}
		if allBytes += len(token); resembles(token) {
			alike, alikeBytes = alike+1, alikeBytes+len(token)
		}
	}
	return len(all) > 0 && numbers == len(all) ||
		3*alikeBytes > 2*allBytes && (alike >= 4 || alikeBytes >= 16) ||
		alike >= 4 && 4*alike >= 3*len(all) ||
		alike == len(all) && alikeBytes >= 8
}
