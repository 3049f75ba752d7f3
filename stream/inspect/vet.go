package inspect

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// A search favours the route whose misfit went unseen, since that one yields most.
// So before a route is recommended, it meets evidence that no model can blind. To
// pass over a route takes no proof, and these tests are cautious.

// mostLeak is how strongly the noise on a signal may let that signal show in the bits that are kept.
const mostLeak = 1e-3

// vet returns the objection to a route, or nil.
func (r route) vet() *fit.Finding {
	for _, objection := range []func() *fit.Finding{r.hidesFinding, r.followsSignal, r.losesToPredictor, r.outputFails} {
		if f := objection(); f != nil {
			return f
		}
	}
	return nil
}

// addsNothing reports a model that lets no sample depend on another.
func (r route) addsNothing() bool { return r.model.Order == 0 && r.model.Lanes == r.layout.Lanes }

// hidesFinding objects to a range of bits from samples that are copied or drawn as a
// whole. The range is then as dependent, and only has too few bits to show it.
func (r route) hidesFinding() *fit.Finding {
	if !r.isRange || !r.addsNothing() {
		return nil
	}
	f, prediction := r.parent.refutation(r.parent, r.parent.layout, true, alpha)
	if f == nil || !prediction.TakesWholeSamples {
		return nil
	}
	return f
}

// followsSignal objects to samples in which a smooth signal still shows.
func (r route) followsSignal() *fit.Finding {
	isAsGiven := r.parent == nil && r.model == r.layout
	if isAsGiven || !r.leaksSignal() && !r.isSmooth(r.model) {
		return nil
	}
	return &fit.Finding{Kind: fit.Predictable, Text: fmt.Sprintf("the %ss still follow a smooth signal", phrase.Noun(r.model.Width))}
}

// leaksSignal reports a range of bits that is too wide for the noise on its signal, even
// if the samples are too few to show it. Normal noise of deviation s, wrapped around m
// values, leaves a wave of the size exp(-2 (pi s / m)^2) in their probabilities.
func (r route) leaksSignal() bool {
	if !r.isRange || !r.addsNothing() {
		return false
	}
	signal := r.parent.signal()
	if signal == nil {
		return false
	}
	angle := math.Pi * signal.Noise / math.Exp2(float64(r.dropped+r.layout.Width))
	return math.Exp(-2*angle*angle) > mostLeak
}

// losesToPredictor objects to a model that some predictor beats, on its own samples
// or on the whole ones that they were cut from.
func (r route) losesToPredictor() *fit.Finding {
	allowsDrift := fit.BearsDrift(r.method(), r.model)
	for whole := r.capture; whole != nil; whole = whole.parent {
		if f, _ := r.refutation(whole, r.model, allowsDrift, monitor.CautiousAlpha); f != nil {
			return f
		}
	}
	return nil
}

// outputFails runs the route's method on all the samples, and tests what it gives.
func (r route) outputFails() *fit.Finding {
	modelled, err := extract.Modelled(r.method(), r.model)
	if err != nil {
		return &fit.Finding{Kind: fit.Output, Text: err.Error()}
	}
	extractor, test := modelled.NewExtractor(), monitor.NewOutputTest(monitor.CautiousAlpha)
	for _, s := range r.stretches {
		for frame := range frames(s, r.model.Width) {
			var output bitpack.Writer
			extractor.Extract(&output, frame.Bits)
			if f := test.Add(monitor.WholeOutput(output.Bits())); f != nil {
				return f
			}
		}
	}
	return test.End()
}
