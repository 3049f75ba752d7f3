// Package fallback writes the command that hashes a source by its assessed
// min-entropy, which is the way to good output when no model fits.
package fallback

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/fit"
)

// Command returns the command for samples of a format and a width, or "" for a dead
// source, which has no min-entropy. It reads standard input.
func Command(minEntropy float64, format string, width int) string {
	if minEntropy <= 0 {
		return ""
	}
	command := fmt.Sprintf("fairbits extract -m sha256 --min-entropy %s --width %d", RoundDown(minEntropy), width)
	if NeedsName(format) {
		command += " --from " + format
	}
	return command
}

// NeedsName reports a binary format that detection may take for packed flips, once a width is stated.
func NeedsName(format string) bool { return format == "u8" || format == "u16le" }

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

// HashedEntropy is the min-entropy in bits that the command takes for its first bytes.
const HashedEntropy = 320

// estimatedLags is how far back the estimators of SP 800-90B look for a noisy echo.
const estimatedLags = 128

// Capped returns an assessed min-entropy, or a lower one if the samples nearly
// repeat in a period that the estimators cannot see, as dumps of one memory do.
// It then also returns the period.
func Capped(assessed float64, samples bitpack.Bits, width int) (minEntropy float64, period int) {
	if period, minEntropy = new(fit.Tester).PeriodicGuess(samples, width, estimatedLags); period == 0 || minEntropy >= assessed {
		return assessed, 0
	}
	return minEntropy, period
}
