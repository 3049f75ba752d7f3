// Package phrase holds the few words and numbers that the library and the command must write alike.
package phrase

import (
	"strconv"
	"strings"
)

// Noun returns what messages call a sample of a width.
func Noun(width int) string {
	if width == 1 {
		return "flip"
	}
	return "sample"
}

// keptDigits is how many significant digits of a min-entropy are stated.
const keptDigits = 3

// RoundDown writes a min-entropy as a decimal that never claims more than it, and is 0 only if it is.
func RoundDown(minEntropy float64) string {
	// Cutting the text avoids the rounding of a product.
	text := strconv.FormatFloat(minEntropy, 'f', -1, 64)
	whole, fraction, _ := strings.Cut(text, ".")
	decimals := keptDigits - len(whole)
	if whole == "0" {
		leadingZeros := len(fraction) - len(strings.TrimLeft(fraction, "0"))
		decimals = keptDigits + leadingZeros
	}
	fraction = strings.TrimRight(fraction[:min(decimals, len(fraction))], "0")
	return strings.TrimSuffix(whole+"."+fraction, ".")
}
