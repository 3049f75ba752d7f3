package monitor

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Config says what to check.
type Config struct {
	Model     extract.Model // with a width and lanes of 1 or more
	FrameBits int
	// Method is the one in use, without the model. Advice is tried with it.
	Method extract.Method
	// TestsOutput is set if each scan gets the frame's output.
	TestsOutput bool
	// Claim is the min-entropy of a sample that a hashing method counts on, or 0 for
	// an exact method. It takes the place of the model, of which only the width is left.
	Claim float64
	// HoldsBytes is set for packed bytes, in which a repeat starts at a byte.
	HoldsBytes bool
	// TestsDrift is set for a method that needs its probabilities to hold still over a frame.
	TestsDrift bool
	// Strict runs the full test on all of every frame.
	Strict bool
	// InterimTests tests prefixes of the first frame, for output that does not wait for its end.
	InterimTests bool
	// Regroup lets advice take flips as wider samples.
	Regroup bool
	// NoAdvice saves the search for a model that covers a misfit.
	NoAdvice bool
	// NoPredictors leaves those to a caller that has their codes already.
	NoPredictors bool
	// Resumes makes the input a later part of the history's last source, whose frames
	// have had the full test already.
	Resumes bool
}

// MayRegroup reports whether the flips of a source could be asked for as wider
// samples. A source for which a width means something else says so by a method.
func MayRegroup(src any) bool {
	s, ok := src.(interface{ MayRegroup() bool })
	return !ok || s.MayRegroup()
}

// HoldsBytes reports whether the flips of a source are packed bytes as they stand.
// Those of a reader that knows no layout are. Any other says so by a method.
func HoldsBytes(src any) bool {
	if s, ok := src.(interface{ IsPlain() bool }); ok {
		return s.IsPlain()
	}
	_, hasLayout := src.(bitpack.Layouter)
	return !hasLayout
}

// hashes reports a check against a claim, and not a model.
func (c *Config) hashes() bool { return c.Claim > 0 }

// claimedNats returns the min-entropy that is claimed for the whole samples in any stretch of so many bits.
func (c *Config) claimedNats(bits int) float64 {
	return float64(bits/c.Model.Width-1) * c.Claim * math.Ln2
}

// repeatStep returns the bits of which the distance of a repeat is a multiple.
func (c *Config) repeatStep() int {
	width := c.Model.Width
	if width == 1 && c.HoldsBytes {
		return 8
	}
	return min(width&-width, 8)
}

// place words a bit of the input as its byte, or as its sample where it may lie inside a byte.
func (c *Config) place(bit int64) string {
	if c.HoldsBytes {
		return fmt.Sprint("byte ", bit/8)
	}
	return fmt.Sprint(c.noun(), " ", bit/int64(c.Model.Width))
}

// distance words so many bits in the same unit.
func (c *Config) distance(bits int64) string {
	if c.HoldsBytes && bits%8 == 0 {
		return fmt.Sprint(bits/8, " bytes")
	}
	return fmt.Sprint(bits/int64(c.Model.Width), " ", c.noun(), "s")
}

// windowBits returns the most input that one full test reads.
func (c *Config) windowBits() int { return fit.Window(c.Model.Width) }

// noun returns the word for one sample.
func (c *Config) noun() string { return phrase.Noun(c.Model.Width) }

// earlyBits is the length of the start of an input, which is sampled more densely
// than the rest. A lasting fault shows there, and the cost is paid once.
const earlyBits = 8 << 23

func isEarly(s fit.Stretch) bool { return s.Start < earlyBits }
