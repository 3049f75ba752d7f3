package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// Cost returns the bits that a sample takes to code under a model: when its
// biases are learnt along the way, which is the measure to compare models by,
// and when they are known in hindsight, which is the entropy as counted.
func (t *Tester) Cost(samples bitpack.Bits, model extract.Model) (learnt, counted float64) {
	t.load(samples, model)
	if !t.counts.tallySamples(&t.series) {
		t.counts.tallyContexts(&t.series)
	}
	known := 0.0
	for _, c := range t.counts.cells {
		l, b := c.costs()
		learnt, counted, known = learnt+l, counted+b, known+c.total()
	}
	if known == 0 {
		return float64(t.Width), float64(t.Width)
	}
	// Bits whose state is not known yet are coded as they are.
	width, n := float64(t.Width), float64(t.n)
	return (learnt/math.Ln2 + n - known) / n * width, counted / math.Ln2 / known * width
}

// Periods returns up to three periods in which the bias depends on position,
// beyond what the model covers, strongest first. One that shares a factor with
// a stronger one is left out as its echo.
func (t *Tester) Periods(samples bitpack.Bits, model extract.Model, level float64) (found []int) {
	t.load(samples, model)
	scored := t.lags.periods(t.lags.score(&t.series))
	slices.SortStableFunc(scored, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	if far := t.lags.far(&t.series, true); far > 0 && far <= extract.MaxLanes && model.Lanes%far != 0 {
		// Any long pattern holds short periods by chance, so it goes first.
		scored = slices.Insert(scored, 0, rated{far, math.Inf(1)})
	}
	const tries, most = 12, 3
	for _, p := range scored[:min(tries, len(scored))] {
		related := slices.ContainsFunc(found, func(q int) bool { return gcd(p.samples, q) > 1 })
		if p.score > screenZ && !related && len(found) < most && t.position(p.samples).ifProven(level) != nil {
			found = append(found, p.samples)
		}
	}
	return found
}

// PeriodicGuess looks for a period longer than least in which the bias depends on
// position. It returns that, or 0, and the min-entropy of a sample to someone who
// knows the likelier value of each bit at each place.
func (t *Tester) PeriodicGuess(samples bitpack.Bits, width, least int) (period int, minEntropy float64) {
	model := extract.Model{Width: width, Lanes: 1}
	periods := t.Periods(samples, model, SearchLevel)
	if len(periods) == 0 || slices.Max(periods) <= least {
		return 0, 0
	}
	// Each bit of a sample is a lane, as whole samples would be too many to count.
	period = slices.Max(periods)
	t.load(samples, extract.Model{Width: 1, Lanes: period * width})
	t.counts.tallyContexts(&t.series)
	for _, c := range t.counts.cells {
		minEntropy += c.total() * math.Log2(c.total()/float64(max(c[0], c[1])))
	}
	return period, minEntropy * float64(width) / float64(t.n)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// LeastCost returns nats that the bits from position from up to to cost at the
// least, under whichever biases the model has. The samples narrow those down, so
// the claim is wrong with a chance of at most level.
func (t *Tester) LeastCost(samples bitpack.Bits, model extract.Model, from, to int, level float64) (nats float64) {
	t.load(samples, model)
	t.counts.tallyContexts(&t.series)
	t.number()
	// Every context that there could be takes its share of the level.
	price := math.Log(float64(model.Lanes)) + float64((model.Order+1)*model.Width)*math.Ln2 - math.Log(level)
	for i := from; i < min(to, t.n); i++ {
		if context := t.context[i]; context >= 0 {
			nats -= math.Log(t.counts.cells[context].mostChance(t.bit(i), price))
		}
	}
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

// Echo tests whether each of the samples' bits follows the bit in the same place of earlier.
func (t *Tester) Echo(samples, earlier bitpack.Bits, model extract.Model, level float64) *Finding {
	samples.Len = min(samples.Len, earlier.Len)
	t.load(samples, model)
	t.counts.tally(&t.series, 0, 2, func(i int) int { return int(earlier.Data[i>>3] >> (^i & 7) & 1) })
	return t.finding(Repeat, 1).ifProven(level)
}
