package fit

import (
	"math"

	"github.com/fairbits/fairbits/extract"
)

// A Kind is a family of faults.
type Kind int

// The kinds of misfit. A model can cover the first three.
const (
	Recent      Kind = iota // the samples just before those that the model covers
	Lag                     // one sample, further back
	Position                // the position within a period
	Drift                   // the part of the frame
	Repeat                  // input that came before
	LineEnds                // line-end bytes that were put in or taken out
	Sorted                  // samples in order of size
	Predictable             // a code that stands apart from the model is shorter than it allows
	Output                  // the output is not fair bits
)

// IsCaptureFault reports damage to the recording, as opposed to a trait of the
// source. No model mends that, and a part of the samples only hides it.
func (k Kind) IsCaptureFault() bool { return k == Repeat || k == LineEnds || k == Sorted }

// A Finding is a misfit.
type Finding struct {
	Kind   Kind
	Text   string         // what was found and how large it is
	Excess float64        // the bits of a sample that it makes predictable
	Try    *extract.Model // a model that covers it, if there is one
	// TryMethod is a method that bears it, if there is one.
	TryMethod extract.Method
	// IsRun marks a repeat of so little information that an order may make it likely, as for a sticky coin.
	IsRun bool

	evidence float64 // in nats, less the price of the search
}

// Stronger returns the finding with more evidence. Either may be nil.
func Stronger(a, b *Finding) *Finding {
	if a == nil || b != nil && b.evidence > a.evidence {
		return b
	}
	return a
}

// ifProven returns f if a source that fits gives as much evidence with a chance
// of at most alpha, and otherwise nil.
func (f *Finding) ifProven(alpha float64) *Finding {
	if f == nil || f.evidence <= -math.Log(alpha) {
		return nil
	}
	return f
}
