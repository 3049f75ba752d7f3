package monitor

import (
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Config says what to check.
type Config struct {
	Model     extract.Model // with a width and lanes of 1 or more
	FrameBits int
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

// windowBits returns the most input that one full test reads.
func (c *Config) windowBits() int { return fit.Window(c.Model.Width) }

// noun returns the word for one sample.
func (c *Config) noun() string { return phrase.Noun(c.Model.Width) }

// earlyBits is the length of the start of an input, which is sampled more densely
// than the rest. A lasting fault shows there, and the cost is paid once.
const earlyBits = 8 << 23

func isEarly(s fit.Stretch) bool { return s.Start < earlyBits }
