package lex

import (
	"bytes"
	"slices"
	"strings"
)

// A Class is the set of things that a token could be.
type Class uint8

// The members of a Class.
const (
	FlipWords    Class = 1 << iota
	BinaryDigits       // nothing but 0 and 1
	HexDigits          // after any 0x
	Decimal            // a decimal number, whole or not
	Whole              // a decimal number without a fraction

	// Value is what holds flips or a whole sample in some notation.
	Value = FlipWords | HexDigits | Whole
)

// Has reports whether c shares a member with others.
func (c Class) Has(others Class) bool { return c&others != 0 }

// Classify returns what a token could be.
func Classify(token []byte) (c Class) {
	if len(token) == 0 {
		return 0
	}
	kinds, differences := ^uint8(0), byte(0)
	for _, b := range token {
		kinds, differences = kinds&kindOf[b], differences|(b^'0')
	}
	if differences <= 1 {
		c |= BinaryDigits
	}
	if kinds&Digit != 0 && len(token) < MaxDigits {
		return c | HexDigits | Decimal | Whole
	}
	if digits, _ := CutPrefix(token, 'x'); kinds&Digit != 0 || All(digits, HexDigit) {
		c |= HexDigits
	}
	if kinds&Letter != 0 && IsFlipWords(token) {
		c |= FlipWords
	}
	if len(token) > maxExponent {
		return c
	}
	if n, ok := ParseDecimal(token); ok {
		c |= Decimal
		if n.IsWhole() {
			c |= Whole
		}
	}
	return c
}

// mostlyOf reports whether three quarters of a token's bytes pass a test, and
// none is a mark that a date or a time would have.
func mostlyOf(token []byte, test func(byte) bool) bool {
	const longestDate = 32
	passed := 0
	for _, c := range token {
		if test(c) {
			passed++
		}
	}
	return 4*passed >= 3*len(token) && (len(token) > longestDate || !bytes.ContainsAny(token, ":/-"))
}

// longRun is the length from which a token is unlikely to be a word by chance.
const longRun = 8

// ResemblesFlips reports whether a token is flips, perhaps with a slip.
func ResemblesFlips(token []byte) bool {
	return IsFlipWords(token) || mostlyOf(token, func(c byte) bool { return c|1 == '1' || len(token) >= longRun && (c|0x20 == 'h' || c|0x20 == 't') })
}

// ResemblesHex reports whether a token is hex, perhaps with a slip.
func ResemblesHex(token []byte) bool {
	digits, _ := CutPrefix(token, 'x')
	return Span(digits, HexDigit) == len(digits) || len(digits) >= longRun && mostlyOf(digits, func(c byte) bool { return Is(c, HexDigit) })
}

// ResemblesInteger reports whether a token is a whole number, perhaps with a slip.
func ResemblesInteger(token []byte) bool {
	n, ok := ParseNumber(token, 10)
	return ok && n.IsWhole() || mostlyOf(token, func(c byte) bool { return Is(c, Digit) })
}

// ResemblesWord reports whether a token is mostly letters.
func ResemblesWord(token []byte) bool {
	return mostlyOf(token, func(c byte) bool { return Is(c, Letter) })
}

// ResemblesValue reports whether a token is, or is nearly, a value in some notation.
func ResemblesValue(token []byte) bool {
	return ResemblesFlips(token) || ResemblesInteger(token) || ResemblesHex(token)
}

// IsData reports whether a line is values, perhaps with a slip among them, and so
// must not pass for a title.
func IsData(line []byte, resembles func(token []byte) bool) bool {
	// A title may have a few numbers, but not this many, or this many bytes of them.
	const manyValues, manyBytes = 4, 16
	var numbers, alike, alikeBytes, allBytes int
	all := Tokens(line)
	for _, token := range all {
		if _, ok := ParseDecimal(token); ok {
			numbers++
		}
		allBytes += len(token)
		if resembles(token) {
			alike, alikeBytes = alike+1, alikeBytes+len(token)
		}
	}
	onlyNumbers := len(all) > 0 && numbers == len(all)
	mostBytes := 3*alikeBytes > 2*allBytes && (alike >= manyValues || alikeBytes >= manyBytes)
	mostTokens := alike >= manyValues && 4*alike >= 3*len(all)
	everyToken := alike == len(all) && alikeBytes >= longRun
	return onlyNumbers || mostBytes || mostTokens || everyToken
}

var (
	missingWords      = []string{"nan", "-nan", "na", "n/a", "null", "none", "inf", "-inf", "+inf", "ovf", "nat"}
	spreadsheetErrors = []string{"#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!", "#NV"}
)

// IsMissing reports whether a token is what programs write for a value that they lack.
func IsMissing(token []byte) bool {
	return StartsWithSpreadsheetError(token) || slices.ContainsFunc(missingWords, func(word string) bool { return strings.EqualFold(word, string(token)) })
}

// StartsWithSpreadsheetError reports whether what seems a comment is a cell such as #N/A.
func StartsWithSpreadsheetError(text []byte) bool {
	return slices.ContainsFunc(spreadsheetErrors, func(word string) bool { return bytes.HasPrefix(text, []byte(word)) })
}

// printables has a 1 for each byte of plain text. A table needs no branch, which
// on random bytes would be most of sniffing's time.
var printables = func() (table [256]uint8) {
	for c := range table {
		if c >= ' ' && c <= '~' || Is(byte(c), Separator|Stop) {
			table[c] = 1
		}
	}
	return table
}()

// Printable returns the number of bytes of data that plain ASCII text could have.
func Printable(data []byte) (n int) {
	for _, c := range data {
		n += int(printables[c])
	}
	return n
}

// CountValues returns about how many values some text may hold, even where a label
// or a unit touches them. Dates, times and comments hold none.
func CountValues(text []byte) (n int) {
	for len(text) > 0 {
		var line []byte
		line, text = CutLine(text)
		for token, rest := CutToken(line); len(token) > 0; token, rest = CutToken(rest) {
			n += valuesIn(token)
		}
	}
	return n
}

// valuesIn counts a long run as several values.
func valuesIn(token []byte) int {
	isStamp := Is(token[0], Digit) && bytes.ContainsAny(token, ":/-") && !Classify(token).Has(Decimal)
	if isStamp || !bytes.ContainsAny(token, "0123456789") && !IsFlipWords(token) {
		return 0
	}
	return (len(token) + longRun - 1) / longRun
}
