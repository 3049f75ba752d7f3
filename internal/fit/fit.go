// Package fit tests whether samples fit a model, and measures how well.
//
// Under a model, each bit of the input has a context (its lane, the state of
// its chain, and the bits of its sample above it), and all bits of one context
// share a bias. A misfit is some further fact, known before the bit, that helps
// to predict it: an earlier bit, its position, the time.
//
// The evidence for one is a likelihood ratio: a Krichevsky-Trofimov mixture that
// uses the fact, against the best biases that the model could have had. That is
// at most a martingale of mean 1, so by Markov's inequality it passes 1/level
// with a chance of at most level, at any length and bias. Quick screens choose
// which facts to weigh, and a union bound covers all that they could choose.
package fit

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// A Kind is a family of facts that may predict a bit.
type Kind int

// The kinds of misfit.
const (
	Recent   Kind = iota // the samples just before those that the model covers
	Lag                  // one sample, further back
	Position             // the position within a period
	Drift                // the part of the frame
	kinds
)

// MaxLag is the longest lag and period that are searched, in samples.
const MaxLag = 1024

// A Finding is a misfit.
type Finding struct {
	Kind   Kind
	Text   string         // what was found and how large it is
	Excess float64        // the bits of a sample that it makes predictable
	Try    *extract.Model // a model that covers it, if there is one

	evidence float64 // in nats, less the price of the search
}

// A Tester holds memory between tests. The zero value is ready for use.
type Tester struct {
	series
	counts counts
	lags   lagScreen
}

// Test returns the strongest misfit of the samples to a model, whose width and
// lanes are 1 or more, or nil. Drift counts only if steady is set. If the model
// holds, the chance of a finding is at most level.
func (t *Tester) Test(samples bitpack.Bits, model extract.Model, steady bool, level float64) *Finding {
	var best *Finding
	threshold := -math.Log(level / float64(kinds))
	consider := func(f *Finding) {
		if f != nil && f.evidence > threshold && (best == nil || f.evidence > best.evidence) {
			best = f
		}
	}
	t.load(samples, model)
	consider(t.recent())
	lag, period := t.lags.strongest(&t.series)
	if lag > 0 {
		consider(t.lag(lag))
	}
	if period > 0 {
		consider(t.position(period))
	}
	if best != nil && best.Kind != Position && t.onlyDrift(best, lag) {
		best = nil
	}
	if steady {
		t.loadSpread(samples)
		consider(t.drift())
	}
	return best
}
