// Package advice writes the command that hashes a source by its assessed
// min-entropy, which is the way to good output when no model fits.
package advice

import (
	"fmt"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Command returns the command for samples of a format and a width, or "" for a dead
// source, which has no min-entropy. It reads standard input.
func Command(minEntropy float64, format string, width int) string {
	if minEntropy <= 0 {
		return ""
	}
	command := fmt.Sprintf("fairbits extract -m sha256 --min-entropy %s --width %d", phrase.RoundDown(minEntropy), width)
	if NeedsName(format) {
		command += " --from " + format
	}
	return command
}

// NeedsName reports a binary format that detection may take for packed flips, once a width is stated.
func NeedsName(format string) bool { return format == "u8" || format == "u16le" }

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
