package monitor

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/minentropy"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// findingNats is the information that a test of neighbours needs, with what it pays for its alpha and its choices.
	findingNats = 34
	// samplesPerSign is how many samples the sign tests take for the information that the full test gets from one plain flip.
	samplesPerSign = 8
	// ShortSensitivity is the correlation above which an input counts as too short for the check to see much.
	ShortSensitivity = 0.1
)

// Sensitivity returns about the smallest correlation between neighbours that the
// check finds half of the time, or 1 if it could find none. It is for the input
// that has had a test, in which ones have a share.
func Sensitivity(model extract.Model, frameBits int, coverage Coverage, ones float64) float64 {
	samples := float64(min(coverage.Watched, earlyBits)) / float64(model.Width) / samplesPerSign
	if model == fit.Plain {
		samples = max(samples, float64(min(coverage.Tested, int64(frameBits), fit.WindowBits)))
	}
	if model.Width > 1 {
		ones = 0.5 // the tests cut wide samples at their median
	}
	return minentropy.Bisect(0, func(correlation float64) bool {
		return samples*sharedNats(ones, correlation) < findingNats
	})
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
