package inspect

import (
	"cmp"

	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// closeShare is the share of the entropy that a recommended model may leave unexplained.
	closeShare = 0.02
	// leastEntropy is the bits in all below which a capture has nothing to give.
	leastEntropy = 8
)

// An outcome is what is to be done with a capture.
type outcome int

const (
	noEntropy     outcome = iota // it is constant, a fixed pattern or very short
	faultyCapture                // the recording is damaged
	noRoute                      // no model comes close
	closeRoute                   // a model leaves a little unexplained
	exactRoute                   // nothing is left to find under some route
)

// A decision is all that the verdict says, as data.
type decision struct {
	outcome outcome
	given   *capture
	// asGiven is what is wrong with the samples under no model, or nil.
	asGiven *fit.Finding
	best    route
	periods []int
	// readings are the ways to take whole samples from the capture.
	readings []*capture
	// entropy is in bits a sample, under the best model of the whole samples.
	entropy float64

	// fault is the damage to a faulty capture, which shows by bit faultEnd.
	fault    *fit.Finding
	faultEnd int64
}

// decide finds the best route through a capture.
func decide(c *capture, f *figures) *decision {
	d := fitWhole(c, f)
	if d.lacksEntropy(f) {
		d.outcome = noEntropy
		return d
	}
	isSound := d.asGiven == nil && d.best.exact()
	// A part of a faulty capture may hide its fault, and does not mend it.
	if !isSound && d.fault == nil {
		d.best = bestRoute(d.best, d.readings)
	}
	d.settle()
	return d
}

// fitWhole finds the best model for the whole samples.
func fitWhole(c *capture, f *figures) *decision {
	first, where, end := c.firstMisfit()
	d := &decision{
		given:    c,
		asGiven:  first,
		best:     route{capture: c, model: c.layout, unexplained: first},
		readings: []*capture{c},
	}
	if first != nil && first.Kind.IsCaptureFault() {
		d.fault = first
		d.faultEnd = end
	}
	// A repeat may be a fixed pattern, which only the best model shows.
	if first != nil && (d.fault == nil || first.Kind == fit.Repeat) {
		search := c.newSearch(where)
		d.best.model, d.best.unexplained, d.periods = search.Best()
		d.readings = c.wholeSamples(search.Grouped, f.strongestLags)
	}
	d.best.drift = c.drift(d.best.model)
	d.entropy = d.best.entropy()
	return d
}

// firstMisfit returns what is wrong with the samples as they are, or nil; the window
// that shows it best; and the bit by which the stream's check has found a misfit.
func (c *capture) firstMisfit() (_ *fit.Finding, where fit.Stretch, end int64) {
	worst, where := c.worst(c.layout)
	monitored, end := c.monitor(c.layout)
	if worst == nil || monitored != nil && monitored.Kind.IsCaptureFault() {
		return monitored, where, end
	}
	return worst, where, end
}

func (d *decision) lacksEntropy(f *figures) bool {
	if d.entropy*float64(f.samples) < leastEntropy {
		return true
	}
	// Sorted samples have a verdict of their own, as they did hold entropy.
	return d.asGiven != nil && d.asGiven.Kind != fit.Sorted && fit.IsPattern(d.entropy, f.entropy)
}

// settle sets the outcome, once the best route is known.
func (d *decision) settle() {
	if d.best.unexplained != nil && d.fault == nil {
		d.measureUnexplained()
	}
	flaw := d.best.flaw()
	switch {
	case flaw == nil:
		d.outcome = exactRoute
	case d.fault != nil:
		d.outcome = faultyCapture
	case d.best.perSample(flaw.Excess) > closeShare*d.entropy:
		d.outcome = noRoute
	default:
		d.outcome = closeRoute
	}
}

// measureUnexplained replaces the first thing that the best model leaves with the
// worst, and notes a fault of the capture that only this model lets show.
func (d *decision) measureUnexplained() {
	worst, _ := d.given.worst(d.best.model)
	d.best.unexplained = cmp.Or(worst, d.best.unexplained)
	if d.best.unexplained.Kind.IsCaptureFault() {
		d.fault = d.best.unexplained
		_, d.faultEnd = d.given.monitor(d.best.model)
	}
}

func (d *decision) recommends() bool { return d.outcome == exactRoute || d.outcome == closeRoute }

// needsFlags reports a best route that is not simply the samples as they are.
func (d *decision) needsFlags() bool {
	return d.best.capture != d.given || d.best.model != d.given.layout
}

// spoilsEstimate reports a fault for which an estimate of min-entropy from the
// first samples, so many of them, does not allow. It allows for a repeat only among those.
func (d *decision) spoilsEstimate(samples int) bool {
	if d.fault == nil {
		return false
	}
	repeatsLater := d.fault.Kind == fit.Repeat && d.faultEnd > int64(samples)*int64(d.given.layout.Width)
	return repeatsLater || d.fault.Kind == fit.Sorted
}

// reading returns the best route's, with the width that its model gives flips.
func (d *decision) reading() Reading {
	reading := d.best.reading
	if d.best.model.Width != d.best.layout.Width {
		reading.Width = d.best.model.Width
	}
	return reading
}

// flags returns those that ask the command for the best route.
func (d *decision) flags() []string {
	layout := d.best.layout
	layout.Width = d.best.model.Width // which the reading states
	return append(d.reading().flags(d.given.reading), advice.Flags(d.best.model, layout)...)
}
