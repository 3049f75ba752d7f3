package fit

import (
	"cmp"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// BearsDrift reports whether a method stays exact while the probabilities drift
// slowly within a frame. Only a local method does, and none is local under a
// model, which gathers each sequence from all over the frame.
func BearsDrift(method extract.Method, model extract.Model) bool {
	modelled, err := extract.Modelled(method, model)
	if err != nil {
		return false
	}
	_, isLocal := modelled.NewExtractor().(extract.LocalExtractor)
	return isLocal
}

// DriftBearer returns prime:5, the fastest method that bears drift in plain flips.
func DriftBearer() extract.Method {
	method, _ := extract.Prime(5) // which is a prime
	return method
}

const (
	// driftParts is the most parts that a frame is cut into.
	driftParts = 128
	// steadySamples is the length over which a slow drift counts as standing still.
	steadySamples = 1024
)

// Drift returns a change of the probabilities in the course of the samples, or nil.
func (t *Tester) Drift(samples bitpack.Bits, model extract.Model, alpha float64) *Finding {
	t.load(samples, model)
	t.loadSpread(samples)
	if model.Lanes == 1 {
		return t.drift().ifProven(alpha)
	}
	return cmp.Or(t.drift().ifProven(alpha/2), t.sharedDrift(samples).ifProven(alpha/2))
}

// drift tries the part of the window that a bit lies in.
func (t *Tester) drift() *Finding {
	parts, sizes := t.classesFor(driftParts)
	t.counts.countParts(&t.series, parts)
	return t.bestHalving(Drift, sizes, driftParts, func(f *Finding) {
		least, most := t.counts.biasRange()
		t.describe(f, nil, "%s drifts within a frame, between %.3f and %.3f", t.biasName(), least, most)
	})
}

// onlyDrift reports whether dependence on earlier samples is the mere echo of a
// slow drift, which makes all neighbours alike: the correlation at the
// strongest lag then vanishes within short parts of the window.
func (t *Tester) onlyDrift(f *Finding, lag int) bool {
	if lag == 0 {
		return false
	}
	classes, _ := t.classesFor(2 * max(t.n/t.Width/steadySamples, 16))
	t.countLag(lag, 1)
	overall, zOverall := t.counts.correlation()
	if zOverall <= screenZ {
		return false
	}
	t.countLag(lag, classes/2)
	within, z := t.counts.correlation()
	// A correlation of r saves about r*r/2 nats a bit, and recentBits lags add up.
	echo := recentBits * overall * overall / math.Ln2 * float64(t.Width)
	vanishes := math.Abs(z) < screenZ+1 && math.Abs(within) < overall/2
	return vanishes && f.Excess < echo
}
