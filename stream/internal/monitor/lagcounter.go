package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A lagCounter counts the signs of short lags in the way that suits a model.
type lagCounter struct {
	signs  signCounter
	pairs  pairMatcher
	planes planeScreen
}

// usesSignTest reports whether a model is one of flips with no order. Only then
// is a subsample evidence. A subsample of matched pairs leaves too many unmatched.
func usesSignTest(model extract.Model) bool { return model.Width == 1 && model.Order == 0 }

// countAll returns the counts of a whole window, which are evidence under any model.
func (l *lagCounter) countAll(window bitpack.Bits, model extract.Model) (counts lagCounts) {
	if usesSignTest(model) {
		l.signs.count(&counts, window, model.Lanes, dense)
	} else {
		l.pairs.count(&counts, window, model, everySample)
	}
	return counts
}

// clears reports that a screen of all of a window leaves nothing for countAll to prove.
func (l *lagCounter) clears(window bitpack.Bits, model extract.Model) bool {
	if !usesPlaneScreen(model, window) {
		return false
	}
	var counts lagCounts
	l.planes.count(&counts, window, model, 1)
	return !counts.hasChiSquareAbove(fit.ClearZ * fit.ClearZ)
}

// screen fills in the counts from a subsample of a window, and reports a screening hit.
func (l *lagCounter) screen(counts *lagCounts, window fit.Stretch, cfg *Config) (hit bool) {
	model := cfg.Model
	if usesSignTest(model) {
		d := sparse
		if isEarly(window) {
			d = dense
		}
		pairsHit := l.signs.count(counts, window.Bits, model.Lanes, d)
		return pairsHit || counts.hasScreeningHit()
	}
	lopsided := model.Width == 1 && isLopsided(window.Ones(), window.Len)
	switch {
	case usesMarkovScreen(cfg):
		screenMarkov(counts, window.Bits, model.Order, lopsided)
	case usesPlaneScreen(model, window.Bits):
		l.planes.count(counts, window.Bits, model, planeStep(isEarly(window)))
	default:
		l.pairs.count(counts, window.Bits, model, matchingStep(model, isEarly(window), lopsided))
	}
	return counts.hasScreeningHit()
}

// matchingStep returns the samples of which a screen by matched pairs takes one.
// It takes more of wide samples, of an input's start and of lopsided flips.
func matchingStep(model extract.Model, early, lopsided bool) int {
	const fine, medium, coarse = 2, 8, 32
	wide := model.Width > 1
	switch {
	case lopsided, wide && early:
		return fine
	case wide, early:
		return medium
	}
	return coarse
}
