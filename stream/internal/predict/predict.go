// Package predict guesses each sample from those before it, and knows nothing of models.
//
// Each predictor gives the samples a probability, which it states as the length of
// a code. The probabilities of all inputs of one size add up to at most 1. So if
// a source gives no input a chance above 2^-n, a code is shorter than n - k bits
// with a chance of at most 2^-k. That holds whatever the predictor does, and
// however wide a model of the source is.
//
// Whatever a predictor chooses by looking at the samples, it pays for in its code.
// It may also decline, which only lowers that sum. Each one first takes a quick
// look, and declines unless it sees something, so that sound input costs little.
//
// A new predictor is a file, and a row in the table below.
package predict

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
)

// predictors return a code for the values of a view, or nil.
var predictors = [...]func(*view, Effort) *code{
	byFrequency,
	byLinearForecast,
	byChannelForecasts,
	byCopies,
	byRecency,
	byFeedback,
	byRecordParity,
}

// choiceBits is the price of naming a predictor and a view.
var choiceBits = math.Log2(float64(len(predictors) * mostViews))

// A Prediction is what one predictor made of some samples.
type Prediction struct {
	// Text says what makes the samples predictable.
	Text string
	// Bits is the length of a code for all of the input.
	Bits float64
	// MinEntropy is the most that the code and the right guesses leave, for each bit of input.
	MinEntropy float64
	// IsNoiseless marks a signal that departs from its forecast only by rounding.
	IsNoiseless bool
	// TakesWholeSamples marks a rule about whole samples, such as copies, which any part of their bits follows too.
	TakesWholeSamples bool
}

// All returns the prediction of each predictor that sees something in some view of the samples.
func All(samples Samples, effort Effort) (all []Prediction) {
	for _, v := range samples.views() {
		for _, predictor := range predictors {
			if c := predictor(v, effort); c != nil {
				all = append(all, complete(c, v, samples.Bits))
			}
		}
	}
	return all
}

// complete extends a code for the values of a view to all of the input.
func complete(c *code, v *view, input bitpack.Bits) Prediction {
	leftOver := input.Len - v.count*v.width
	p := Prediction{Text: c.text, Bits: choiceBits + c.bits + float64(leftOver), IsNoiseless: c.isNoiseless}
	p.TakesWholeSamples = c.takesWholeValues && v.isOwn
	p.MinEntropy = p.Bits / float64(input.Len)
	if guessed, ok := c.guesses.Estimate(v.alphabet()); ok {
		p.MinEntropy = min(p.MinEntropy, guessed/float64(v.width))
	}
	return p
}

// Shortest returns the prediction with the shortest code, or nil if there is none.
func Shortest(all []Prediction) (shortest *Prediction) {
	for i := range all {
		if shortest == nil || all[i].Bits < shortest.Bits {
			shortest = &all[i]
		}
	}
	return shortest
}
