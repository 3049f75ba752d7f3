package fit

import (
	"fmt"
	"math"
	"sync"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
)

// SearchAlpha is the alpha of the tests that guide a search. It is looser than
// any of a stream's, so a model that passes here passes there.
const SearchAlpha = 1e-8

// A Tester holds memory between tests. The zero value is ready for use.
//
// Its tests take a model whose width and lanes are 1 or more. If the model
// holds, each gives a finding with a chance of at most its alpha.
type Tester struct {
	// Thorough makes the search for lags and periods cost several times as much, and see weaker and longer ones.
	Thorough bool

	series
	counts    counts
	lags      lagScreen
	histories []uint8  // the class of each sample
	classes   []uint16 // the same, where a byte is too small
	latest    []int32  // for each row, in pairVisits
}

// spareTesters pools their memory, which is large and seldom needed.
var spareTesters = sync.Pool{New: func() any { return new(Tester) }}

// Borrow returns a Tester with the default settings, for one goroutine until it calls [Tester.Release].
func Borrow() *Tester {
	t, _ := spareTesters.Get().(*Tester)
	t.Thorough = false
	return t
}

// Release hands back a borrowed Tester.
func (t *Tester) Release() { spareTesters.Put(t) }

// finding weighs the table of counts, which was one of so many choices.
func (t *Tester) finding(kind Kind, choices int) *Finding {
	evidence, saved := t.counts.weigh(&t.series)
	return &Finding{
		Kind:     kind,
		Excess:   saved / math.Ln2 * float64(t.Width) / float64(max(t.n, 1)),
		evidence: evidence - math.Log(float64(choices)),
	}
}

// describe completes a finding with what was found, and a model to try if that is valid.
func (t *Tester) describe(f *Finding, try *extract.Model, format string, args ...any) {
	f.Text = fmt.Sprintf(format, args...)
	f.Text += fmt.Sprintf(", which makes %.2g bits a %s predictable", f.Excess, t.noun())
	if try != nil && try.Validate() == nil {
		f.Try = try
	}
}

func (t *Tester) noun() string { return phrase.Noun(t.Width) }

func (t *Tester) biasName() string {
	if t.Width == 1 {
		return "the bias"
	}
	return "the share of ones in the samples' bits"
}

func (t *Tester) withOrder(order int) *extract.Model {
	return &extract.Model{Width: t.Width, Order: order, Lanes: t.Lanes}
}

// bestHalving weighs the table, then the table with its classes merged in
// pairs, and so on, and returns the strongest finding. describe is called for
// each that beats those before, while its table stands. The table is one of so
// many, of which the largest has most classes.
func (t *Tester) bestHalving(kind Kind, tables, most int, describe func(*Finding)) (best *Finding) {
	choices := tables * log2(most)
	for ; t.counts.classes > 1; t.counts.halve() {
		f := t.finding(kind, choices)
		if f.evidence > 0 && Stronger(best, f) == f {
			best = f
			describe(f)
		}
	}
	return best
}
