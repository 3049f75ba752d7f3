// Package advice turns findings into what a user should type or do: the flags
// for a model, the remedy for a faulty capture, and the claim by which a source is
// hashed when no model fits. It tests no samples.
package advice

import (
	"fmt"
	"strconv"

	"github.com/fairbits/fairbits/internal/phrase"
)

// HashedEntropy is the min-entropy in bits that hashing takes for its first bytes.
const HashedEntropy = 320

// A Basis is the estimate that a claim rests on, which is the lowest of them.
type Basis string

// The estimates. Their names are part of the command's JSON.
const (
	Standard     Basis = "nist"      // that of SP 800-90B, for the first samples
	Predictor    Basis = "predictor" // the most that a predictor leaves of those
	WorstStretch Basis = "stretch"   // the lowest of any other stretch
)

// A Claim is the min-entropy that hashing may count on.
type Claim struct {
	MinEntropy float64 // in bits a sample
	Samples    int     // that the standard's estimators were given
	Basis      Basis
	// Reason is what a predictor found, if the claim is that predictor's.
	Reason string
	// From is the first sample of the worst stretch.
	From int64
	// Period is one in which the samples nearly repeat, if that lowered the claim.
	Period int
}

// Origin says which estimate the claim is, as a noun phrase.
func (c Claim) Origin() string {
	switch c.Basis {
	case Predictor:
		return "the bound that a predictor sets, since " + c.Reason
	case WorstStretch:
		return fmt.Sprintf("the estimate for the worst stretch, from sample %d on", c.From)
	}
	return "the estimate of SP 800-90B for the first samples"
}

// Stated returns the claim as a command states it, rounded down.
func (c Claim) Stated() string { return phrase.RoundDown(c.MinEntropy) }

// Rounded returns the number that [Claim.Stated] writes.
func (c Claim) Rounded() float64 {
	rounded, _ := strconv.ParseFloat(c.Stated(), 64) // it was written as a number
	return rounded
}

// Total returns the min-entropy of all the samples.
func (c Claim) Total() float64 { return c.MinEntropy * float64(c.Samples) }

// IsEnough reports whether the samples would give any hashed output.
func (c Claim) IsEnough() bool { return c.Total() >= HashedEntropy }

// Command returns the command that hashes samples of a format and a width. It reads standard input.
func (c Claim) Command(format string, width int) string {
	command := fmt.Sprintf("fairbits extract -m sha256 --min-entropy %s --width %d", c.Stated(), width)
	if NeedsName(format) {
		command += " --from " + format
	}
	return command
}

// NeedsName reports a binary format that detection may take for packed flips, once a width is stated.
func NeedsName(format string) bool { return format == "u8" || format == "u16le" }
