package inspect

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

const (
	// estimatedLags is how far back the estimators of SP 800-90B look for a noisy echo.
	estimatedLags = 128
	// poorerShare is the share of the richest window's entropy below which the poorest is assessed on its own.
	poorerShare = 0.97
)

// claim returns the least of three estimates: the standard's for the first samples,
// up to count of them, the predictors' for those, and that of the worst other stretch.
// It also returns the standard's result.
func (c *capture) claim(count int, opts ...assess.Option) (advice.Claim, *assess.Result, error) {
	width := c.layout.Width
	first := c.stretches[0].Part(0, count*width)
	result, err := assess.MinEntropy(assess.Samples{Bits: first.Bits, Width: width}, opts...)
	if err != nil {
		return advice.Claim{}, nil, err
	}
	claim := advice.Claim{MinEntropy: result.MinEntropy, Samples: result.Samples, Basis: advice.Standard}
	lower := func(other advice.Claim) {
		if other.MinEntropy < claim.MinEntropy {
			claim = other
			claim.Samples = result.Samples
		}
	}

	tester := fit.Borrow()
	defer tester.Release()
	// Dumps of one memory nearly repeat in a period that the estimators cannot see.
	if period, minEntropy := tester.PeriodicGuess(first.Bits, width, estimatedLags); period > 0 {
		reason := fmt.Sprint("the samples nearly repeat every ", period)
		lower(advice.Claim{MinEntropy: minEntropy, Basis: advice.Predictor, Reason: reason, Period: period})
	}
	var rates []float64
	for _, w := range c.predicted() {
		predictions := slices.Concat(w.predictions, tester.OrderPredictions(c.samplesIn(w.Stretch)))
		for _, p := range predictions {
			lower(c.predictedClaim(p, w.Stretch, first))
		}
		rates = append(rates, c.roughEntropy(w.Stretch, predictions))
	}

	poorest := slices.Index(rates, slices.Min(rates))
	if rates[poorest] < poorerShare*slices.Max(rates) && claim.MinEntropy > 0 {
		worst := c.predicted()[poorest]
		ofWorst, err := assess.MinEntropy(assess.Samples{Bits: worst.Bits, Width: width})
		if err != nil {
			return advice.Claim{}, nil, err
		}
		lower(advice.Claim{MinEntropy: ofWorst.MinEntropy, Basis: advice.WorstStretch, From: worst.Start / int64(width)})
	}
	return claim, result, nil
}

// predictedClaim returns what a prediction leaves of a window, which may lie beyond the first samples.
func (c *capture) predictedClaim(p predict.Prediction, window, first fit.Stretch) advice.Claim {
	width := c.layout.Width
	claim := advice.Claim{MinEntropy: p.MinEntropy * float64(width), Basis: advice.Predictor, Reason: p.Text}
	if p.IsNoiseless {
		claim.MinEntropy = 0
		claim.Reason += ", with no noise but that of rounding"
	}
	if window.Start > 0 && window.Start+int64(window.Len) > int64(first.Len) {
		claim.Basis, claim.From = advice.WorstStretch, window.Start/int64(width)
	}
	return claim
}

// roughEntropy ranks a window among the others: by its shortest code, or by its commonest value if that leaves less.
func (c *capture) roughEntropy(window fit.Stretch, predictions []predict.Prediction) (perBit float64) {
	width := c.layout.Width
	counts := make([]int, 1<<width)
	for at := 0; at < window.Len; at += width {
		counts[window.Uint(at, width)]++
	}
	perBit = math.Log2(float64(window.Len/width)/float64(slices.Max(counts))) / float64(width)
	if shortest := predict.Shortest(predictions); shortest != nil {
		return min(perBit, shortest.Bits/float64(window.Len))
	}
	return perBit
}
