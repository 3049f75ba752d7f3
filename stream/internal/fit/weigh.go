package fit

import "math"

// rarePriors is the number of values of rarePrior.
const rarePriors = 11

// rarePrior returns about one over the number of contexts, as a power of 1/4.
func rarePrior(contexts int) float64 { return math.Ldexp(1, -2*(1+log2(max(contexts, 1))/2)) }

// weigh returns the log of the likelihood ratio for the classes mattering, and
// the nats that they save where they do.
//
// A misfit may show in a few contexts or in all, so unless the model has only
// one, each context takes part by a prior chance. Half of the weight goes to a
// chance of 1/2, and the rest to all that rarePrior could have chosen.
func (c *counts) weigh(s *series) (evidence, saved float64) {
	rare := rarePrior(len(c.cells) / c.classes)
	var inAll, inFew, inMany float64
	var mixed mixCache
	for row := c.cells; len(row) > 0; row = row[c.classes:] {
		all, learnt, best := sumOf(row[:c.classes])
		_, unaided := all.costs()
		gain := unaided - learnt
		few, many := mixed.of(rare, gain)
		inAll += gain
		inFew += few
		inMany += many
		if gain > 0 {
			saved += unaided - best
		}
	}
	if s.plain() {
		return inAll, saved
	}
	return max(inFew-math.Log(rarePriors), inMany) - math.Ln2, saved
}

// logMix returns log(1 - chance + chance * e^gain).
func logMix(chance, gain float64) float64 {
	if gain > 0 {
		return gain + math.Log(chance+(1-chance)*math.Exp(-gain))
	}
	return math.Log1p(chance * math.Expm1(gain))
}

// A mixCache has recent results of logMix. Where contexts are many, most hold a few bits and have one of a few gains.
type mixCache [256]struct{ gain, few, many float64 }

// of returns logMix for the rare chance, which must stay the same, and for 1/2.
func (m *mixCache) of(rare, gain float64) (few, many float64) {
	const negligible = -40 // a gain whose exponential is lost in rounding
	gain = max(gain, negligible)
	entry := &m[math.Float64bits(gain)*0x9e3779b97f4a7c15>>56]
	if entry.gain != gain { // an unused entry is right for a gain of 0
		entry.gain = gain
		entry.few = logMix(rare, gain)
		entry.many = logMix(0.5, gain)
	}
	return entry.few, entry.many
}
