package inspect

import (
	"cmp"

	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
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
	// wasSearched says that other models were tried, and grouped is the [fit.Search.Grouped] of that search.
	wasSearched bool
	grouped     int
	// readings are the ways to take whole samples from the capture.
	readings []*capture
	// entropy is in bits a sample, under the best model of the whole samples.
	entropy float64
	// drifts says that the whole samples do under that model.
	drifts bool
	// sensitivity is the smallest correlation that the samples could have shown as they are.
	sensitivity float64

	// fault is the damage to a faulty capture.
	fault *fit.Finding
}

// decide goes on from the whole samples to the best route through the capture.
func (d *decision) decide(f *figures, steps *progress) {
	c := d.given
	if d.wasSearched {
		d.readings = c.wholeSamples(d.grouped, f.strongestLags)
	}
	bits := int64(f.samples) * int64(c.layout.Width)
	d.sensitivity = monitor.Sensitivity(c.layout, stream.DefaultFrame*c.layout.Width, monitor.Coverage{Watched: bits, Tested: bits}, f.bias())
	if d.lacksEntropy(f) {
		d.outcome = noEntropy
		return
	}
	// A wider model or a part of the samples may hide a fault of the capture, and does not mend it.
	if d.fault == nil {
		d.best.objection = d.best.vet()
		if isSound := d.asGiven == nil && d.best.exact(); !isSound {
			d.best = bestRoute(d.best, d.readings, steps)
		}
	}
	d.settle()
}

// fitWhole finds the best model for the whole samples.
func fitWhole(c *capture) *decision {
	first, where := c.firstMisfit()
	d := &decision{
		given:    c,
		asGiven:  first,
		best:     route{capture: c, model: c.layout, unexplained: first},
		readings: []*capture{c},
	}
	if first != nil && first.Kind.IsCaptureFault() {
		d.fault = first
	}
	// A repeat may be a fixed pattern, which only the best model shows.
	if first != nil && (d.fault == nil || first.Kind == fit.Repeat) {
		search := c.newSearch(where, allThreads())
		defer search.Release()
		d.best.model, d.best.unexplained, d.periods = search.Best()
		d.wasSearched, d.grouped = true, search.Grouped
	}
	if d.explainsRuns() {
		d.fault = nil
	}
	d.best.drift = c.drift(d.best.model)
	d.drifts = d.best.drift != nil
	d.entropy = d.best.entropy()
	return d
}

// explainsRuns reports that what seemed a repeat is only the long runs of a source with an order.
func (d *decision) explainsRuns() bool {
	hasOnlyOrder := d.best.model.Order > 0 && d.best.model.Lanes == d.given.layout.Lanes
	return d.fault != nil && d.fault.IsRun && hasOnlyOrder && d.best.unexplained == nil
}

// firstMisfit returns what is wrong with the samples as they are, or nil, and the window that shows it best.
func (c *capture) firstMisfit() (_ *fit.Finding, where fit.Stretch) {
	worst, where := c.worst(c.layout)
	monitored := c.monitor(c.layout)
	if monitored != nil && monitored.Kind.IsCaptureFault() {
		return monitored, where
	}
	if first := cmp.Or(worst, monitored); first != nil {
		return first, where
	}
	predicted, _ := c.refutation(c, c.layout, true, alpha)
	return predicted, where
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
	case d.fault != nil:
		d.outcome = faultyCapture
	case flaw == nil:
		d.outcome = exactRoute
	case d.best.objection != nil || !d.isClose(flaw):
		d.outcome = noRoute
	default:
		d.outcome = closeRoute
	}
}

// isClose reports a flaw that leaves little of the entropy unexplained, and that no rival's code has shown.
func (d *decision) isClose(flaw *fit.Finding) bool {
	return flaw.Kind != fit.Predictable && d.best.perSample(flaw.Excess) <= closeShare*d.entropy
}

// measureUnexplained replaces the first thing that the best model leaves with the
// worst, and notes a fault of the capture that only this model lets show.
func (d *decision) measureUnexplained() {
	worst, _ := d.given.worst(d.best.model)
	d.best.unexplained = cmp.Or(worst, d.best.unexplained)
	if d.best.unexplained.Kind.IsCaptureFault() {
		d.fault = d.best.unexplained
	}
}

func (d *decision) recommends() bool { return d.outcome == exactRoute || d.outcome == closeRoute }

// needsFlags reports a best route that is not simply the samples as they are.
func (d *decision) needsFlags() bool {
	return d.best.capture != d.given || d.best.model != d.given.layout
}

// isSorted reports samples whose order is lost, which no estimate of min-entropy allows for.
func (d *decision) isSorted() bool { return d.fault != nil && d.fault.Kind == fit.Sorted }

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
