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
	t.counts.tally(&t.series, 0, 1, func(int) int { return 0 })
	known := 0.0
	for _, c := range t.counts.cells {
		learnt, counted, known = learnt+c.learntCost(), counted+c.bestCost(), known+c.total()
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
	scored := periods(t.lags.score(&t.series))
	slices.SortStableFunc(scored, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	const tries, most = 12, 3
	for _, p := range scored[:min(tries, len(scored))] {
		related := slices.ContainsFunc(found, func(q int) bool { return gcd(p.samples, q) > 1 })
		if p.score > screenZ && !related && len(found) < most && t.position(p.samples).evidence > -math.Log(level) {
			found = append(found, p.samples)
		}
	}
	return found
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
