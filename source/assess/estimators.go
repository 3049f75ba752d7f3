package assess

import (
	"cmp"
	"slices"
)

// An estimator is one of section 6.3.
type estimator struct {
	name string
	// estimate returns bits a symbol, or false if the sequence gives it nothing to go on.
	estimate   func(*sequence) (float64, bool)
	binaryOnly bool
	// cost is its rough time a symbol, by which the longest steps start first. LRS
	// comes last, so as to find the tuples counted and not to wait for them.
	cost int
}

var estimators = []estimator{
	{name: "most common value", estimate: mostCommonValue, cost: 1},
	{name: "collision", estimate: collision, binaryOnly: true, cost: 1},
	{name: "Markov", estimate: markov, binaryOnly: true, cost: 1},
	{name: "compression", estimate: compression, binaryOnly: true, cost: 1},
	{name: "t-tuple", estimate: tTuple, cost: 50},
	{name: "LRS", estimate: longestRepeatedSubstring, cost: 0},
	{name: "MultiMCW", estimate: multiMCW, cost: 10},
	{name: "lag", estimate: lag, cost: 10},
	{name: "MultiMMC", estimate: multiMMC, cost: 30},
	{name: "LZ78Y", estimate: lz78y, cost: 20},
}

// A step is one estimator on one sequence.
type step struct {
	estimator
	on     *sequence
	result Estimate
	ok     bool
}

// estimateAll runs every estimator that applies on the samples' sequence, and on
// the bit string if that follows it.
func estimateAll(sequences []*sequence, o options) (found []Estimate) {
	var steps []*step
	for _, e := range estimators {
		for i, s := range sequences {
			if s.binary() || !e.binaryOnly {
				steps = append(steps, &step{estimator: e, on: s, result: Estimate{Estimator: e.name, BitString: i > 0}})
			}
		}
	}
	runSteps(steps, o)
	for _, s := range steps {
		if s.ok {
			found = append(found, s.result)
		}
	}
	return found
}

func (s *step) work() int64 { return int64(s.cost) * int64(len(s.on.symbols)) }

func runSteps(steps []*step, o options) {
	waiting, finished := make(chan *step, len(steps)), make(chan struct{}, len(steps))
	for _, s := range slices.SortedStableFunc(slices.Values(steps), func(a, b *step) int { return cmp.Compare(b.work(), a.work()) }) {
		waiting <- s
	}
	close(waiting)
	o.progress(0, len(steps))
	for range min(o.concurrency, len(steps)) {
		go func() {
			for s := range waiting {
				s.result.MinEntropy, s.ok = s.estimate(s.on)
				finished <- struct{}{}
			}
		}()
	}
	for done := range steps {
		<-finished
		o.progress(done+1, len(steps))
	}
}
