// Package fit tests whether samples fit a model, measures how well, and finds a
// model that fits better.
//
// Under a model, each bit of the input has a context (its lane, the state of
// its chain, and the bits of its sample above it), and all bits of one context
// share a bias. A misfit is some further fact, known before the bit, that helps
// to predict it: an earlier bit, its position, the time.
//
// The evidence for one is a likelihood ratio: a Krichevsky-Trofimov mixture that
// uses the fact, against the best biases that the model could have had. That is
// at most a martingale of mean 1, so by Markov's inequality it passes 1/level
// with a chance of at most level, at any length and bias. Whatever is chosen by
// looking at the samples (the fact, the size of its table, the prior) comes from
// a list that is fixed beforehand, and a union bound pays for the whole list.
package fit

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// A Kind is a family of faults.
type Kind int

// The kinds of misfit. A model can cover the first three.
const (
	Recent   Kind = iota // the samples just before those that the model covers
	Lag                  // one sample, further back
	Position             // the position within a period
	Drift                // the part of the frame
	Repeat               // input that came before
	LineEnds             // line-end bytes that were put in or taken out
	Sorted               // samples in order of size
)

// MaxLag is the longest lag that every sample is tried at.
const MaxLag = 1024

// A Finding is a misfit.
type Finding struct {
	Kind   Kind
	Text   string         // what was found and how large it is
	Excess float64        // the bits of a sample that it makes predictable
	Try    *extract.Model // a model that covers it, if there is one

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
// of at most level, and otherwise nil.
func (f *Finding) ifProven(level float64) *Finding {
	if f == nil || f.evidence <= -math.Log(level) {
		return nil
	}
	return f
}

// A Tester holds memory between tests. The zero value is ready for use.
//
// Its tests take a model whose width and lanes are 1 or more. If the model
// holds, each gives a finding with a chance of at most its level.
type Tester struct {
	// Thorough makes the search for long periods cost five times as much, and see weaker and longer ones.
	Thorough bool

	series
	counts counts
	lags   lagScreen
}

// Test returns the strongest dependence in the first [WindowBits] of the samples, or nil.
func (t *Tester) Test(samples bitpack.Bits, model extract.Model, level float64) *Finding {
	const families = 4 // recent bits, trends, lags and positions
	t.load(samples, model)
	best := Stronger(t.recent(), t.trend())
	lag, period := t.lags.strongest(&t.series)
	far := t.lags.far(&t.series, t.Thorough)
	for _, lag := range []int{lag, far} {
		if lag > 0 {
			best = Stronger(best, t.lag(lag))
		}
	}
	for _, period := range []int{period, far} {
		if period > 0 && period <= extract.MaxLanes && model.Lanes%period != 0 {
			best = Stronger(best, t.position(period))
		}
	}
	if best = best.ifProven(level / families); best != nil && best.Kind != Position && t.onlyDrift(best, lag) {
		return nil
	}
	return best
}

// Drift returns a change of the probabilities in the course of the samples, or nil.
func (t *Tester) Drift(samples bitpack.Bits, model extract.Model, level float64) *Finding {
	t.load(samples, model)
	t.loadSpread(samples)
	return t.drift().ifProven(level)
}
