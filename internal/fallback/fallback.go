// Package fallback writes the command that hashes a source by its assessed
// min-entropy, which is the way to good output when no model fits.
package fallback

import (
	"slices"
	"strconv"
	"strings"
)

// Command returns the command for samples of a width, or "" for a dead source, which
// has no min-entropy. The words name the input, its flags but for --width, and the
// output. They are already quoted for a shell.
func Command(minEntropy float64, width int, words []string) string {
	if minEntropy <= 0 {
		return ""
	}
	head := []string{"fairbits extract -m sha256 --min-entropy", RoundDown(minEntropy), "--width", strconv.Itoa(width)}
	return strings.Join(slices.Concat(head, words), " ")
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
		decimals = keptDigits + len(fraction) - len(strings.TrimLeft(fraction, "0"))
	}
	fraction = strings.TrimRight(fraction[:min(decimals, len(fraction))], "0")
	return strings.TrimSuffix(whole+"."+fraction, ".")
}
