package fit

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// Cost returns the bits that a sample takes to code under a model: when its
// biases are learnt along the way, which is the measure to compare models by,
// and when they are known in hindsight, which is the entropy as counted.
func (t *Tester) Cost(samples bitpack.Bits, model extract.Model) (learnt, counted float64) {
	learnt, counted, known := t.nats(samples, model)
	if known == 0 {
		return float64(t.Width), float64(t.Width)
	}
	// Bits whose state is not known yet are coded as they are.
	width, n := float64(t.Width), float64(t.n)
	learnt = (learnt/math.Ln2 + n - known) / n * width
	counted = counted / math.Ln2 / known * width
	return learnt, counted
}

// bestFit returns the bits that the samples cost at the model's best probabilities.
// Whatever those truly are, they give the samples no higher chance.
func (t *Tester) bestFit(samples bitpack.Bits, model extract.Model) float64 {
	_, counted, _ := t.nats(samples, model)
	return counted / math.Ln2
}

// nats returns the two costs of all the bits whose state is known, and how many those are.
func (t *Tester) nats(samples bitpack.Bits, model extract.Model) (learnt, counted, known float64) {
	t.load(samples, model)
	t.counts.countContexts(&t.series)
	all, learnt, counted := sumOf(t.counts.cells)
	return learnt, counted, all.total()
}

// LeastCost returns nats that the bits from position from up to to cost at the
// least, under whichever biases the model has. The samples narrow those down, so
// the claim is wrong with a chance of at most alpha.
func (t *Tester) LeastCost(samples bitpack.Bits, model extract.Model, from, to int, alpha float64) (nats float64) {
	t.load(samples, model)
	t.counts.countContexts(&t.series)
	// Every context that there could be takes its share of alpha.
	price := math.Log(float64(model.Lanes)) + float64((model.Order+1)*model.Width)*math.Ln2 - math.Log(alpha)
	t.eachBit(from, min(to, t.n), func(i, context int) {
		nats -= math.Log(t.counts.cells[context].mostChance(t.bit(i), price))
	})
	return nats
}

// mostChance bounds the chance of a bit, over the biases against which the cell
// holds less evidence than price. It inverts three lower bounds on the divergence.
func (c cell) mostChance(bit int, price float64) float64 {
	learnt, best := c.costs()
	share, divergence := float64(c[bit])/c.total(), (learnt-best+price)/c.total()
	return min(1,
		share+math.Sqrt(divergence/2),
		share+math.Sqrt(2*divergence*(1-share)),
		share+divergence+math.Sqrt(divergence*(divergence+2*share)))
}
