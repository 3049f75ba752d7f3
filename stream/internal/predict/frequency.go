package predict

import (
	"fmt"
	"math"
)

// pseudocounts are the priors that are tried, from one for a few values out of many to one for nearly even counts.
var pseudocounts = [...]float64{0x1p-12, 0x1p-8, 0x1p-4, 0.5, 8, 128}

// byFrequency codes each value by how often it has come. It finds wide samples
// that are read as flips, which a high order can imitate.
func byFrequency(v *view, _ Effort) *code {
	if v.isSwapped || v.count == 0 {
		return nil
	}
	least := math.Inf(1)
	for _, prior := range pseudocounts {
		// The Dirichlet-multinomial probability of the values in their order.
		total := prior * float64(v.alphabet())
		nats := logGamma(total+float64(v.count)) - logGamma(total)
		unseen := logGamma(prior)
		for _, f := range v.frequencies() {
			nats -= float64(f.values) * (logGamma(prior+float64(f.count)) - unseen)
		}
		least = min(least, nats/math.Ln2)
	}
	// It makes no guesses: the commonest of many rare values only seems common.
	return &code{
		text: fmt.Sprintf("some %ss come far more often than others", v.noun),
		bits: least + math.Log2(float64(len(pseudocounts))),
	}
}
