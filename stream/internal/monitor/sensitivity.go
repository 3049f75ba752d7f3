package monitor

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/minentropy"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// findingNats is the information that a test of neighbours needs, with what it pays for its alpha and its choices.
	findingNats = 37
	// For the information that the full test gets from one plain flip, it takes
	// samplesUnderModel under a model, and the sign tests take samplesPerSign.
	samplesUnderModel, samplesPerSign = 2, 8
	// leastVisits is how often the full test must meet each lane and state to learn anything.
	leastVisits = 16
	// ShortSensitivity is the correlation above which an input counts as too short for the check to see much.
	ShortSensitivity = 0.1
)

// Sensitivity returns about the smallest correlation between neighbours that the
// check finds half of the time, or 1 if it could find none. It is for the input
// that has had a test, in which ones have a share.
func Sensitivity(model extract.Model, frameBits int, coverage Coverage, ones float64) float64 {
	watched := float64(min(coverage.Watched, earlyBits) / int64(model.Width))
	tested := float64(min(coverage.Tested, int64(frameBits), fit.WindowBits) / int64(model.Width))
	flips := max(watched/samplesPerSign, tested*fullTestEfficiency(model, tested))
	if model.Width > 1 {
		ones = 0.5 // the tests cut wide samples at their median
	}
	return minentropy.Bisect(0, func(correlation float64) bool {
		return flips*sharedNats(ones, correlation) < findingNats
	})
}

// fullTestEfficiency returns the plain flips that each of so many samples is worth to the full test.
func fullTestEfficiency(model extract.Model, samples float64) float64 {
	states := math.Ldexp(float64(model.Lanes), model.Order*model.Width)
	switch {
	case model == fit.Plain:
		return 1
	case samples < leastVisits*states:
		return 0
	}
	return 1.0 / samplesUnderModel
}

// sharedNats returns the mutual information of two flips with one bias and a correlation.
func sharedNats(bias, correlation float64) float64 {
	entropy := func(p float64) float64 {
		if p <= 0 || p >= 1 {
			return 0
		}
		return -p*math.Log(p) - (1-p)*math.Log1p(-p)
	}
	afterHead, afterTail := bias+correlation*(1-bias), bias*(1-correlation)
	return entropy(bias) - bias*entropy(afterHead) - (1-bias)*entropy(afterTail)
}
