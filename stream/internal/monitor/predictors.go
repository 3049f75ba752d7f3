package monitor

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

// predictorsResumeAt is the frame from which the scheduled frames are so few that
// each gets the predictors. Before it, only the first frame does.
const predictorsResumeAt = 256

// needsPredictors reports whether the first window of a frame gets the predictors under a model.
func needsPredictors(cfg *Config, frame int64) bool {
	return !cfg.NoPredictors && isScheduled(frame) && (frame == 0 || frame >= predictorsResumeAt)
}

// effortFor returns that of the predictors on a window. Only an input's start is likely to start a record.
func effortFor(window fit.Stretch) predict.Effort {
	if window.Start == 0 {
		return predict.Ordinary
	}
	return predict.Light
}

// testPredictors sets the predictors against the model or the claim, and returns a finding or nil.
func testPredictors(cfg *Config, window bitpack.Bits, effort predict.Effort, alpha float64) *fit.Finding {
	width := cfg.Model.Width
	window.Len = min(window.Len, cfg.windowBits()) / width * width
	samples := predict.Samples{Bits: window, Width: width, Channels: cfg.Model.Lanes}
	return withTester(func(t *fit.Tester) *fit.Finding {
		if cfg.hashes() {
			return t.RefuteClaim(samples, cfg.Claim, effort, alpha)
		}
		shortest := predict.Shortest(predict.All(samples, effort))
		return t.Refute(fit.Rivalry{Prediction: shortest, Samples: window, Model: cfg.Model, AllowsDrift: !cfg.TestsDrift}, alpha)
	})
}

// screenClaim reports a window whose last bytes look poorer than the claim, by their counts alone.
func screenClaim(cfg *Config, window bitpack.Bits) (hit bool) {
	const (
		screenedBytes = 2048
		allowance     = 0.97 // so many fair bytes seem to hold 0.99 bits a bit
	)
	size := window.Len / 8
	if size < screenedBytes {
		return false
	}
	var counts [256]int
	for _, b := range window.Data[size-screenedBytes : size] {
		counts[b]++
	}
	bits := 0.0
	for _, count := range counts {
		if count > 0 {
			bits += float64(count) * math.Log2(screenedBytes/float64(count))
		}
	}
	return bits < allowance*cfg.claimedNats(8*screenedBytes)/math.Ln2
}
