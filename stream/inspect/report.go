package inspect

import (
	"strings"
	"sync"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Report is what was found. Its JSON form is that of the fairbits command.
// Entropies and yields are in bits for each sample of the source.
type Report struct {
	Format      string `json:"format"`
	Description string `json:"description"`
	// Samples is how many were examined. Each of them had the full test.
	Samples int `json:"samples"`
	// Whole says that those were all of the source.
	Whole bool `json:"whole"`
	// SampledFrom is the number of samples across which they were spread, or 0 if they were the first.
	SampledFrom int64 `json:"sampled_from,omitempty"`
	Width       int   `json:"width"`

	Bias      *float64 `json:"bias,omitempty"` // the share of heads, if the samples are flips
	Histogram []Bin    `json:"histogram"`
	Entropy   float64  `json:"entropy"`
	// MinEntropy goes by the most common value alone, and so is too high for a dependent source.
	MinEntropy     float64   `json:"min_entropy"`
	EntropyByOrder []float64 `json:"entropy_by_order"`
	Lags           []Lag     `json:"lags"`    // the strongest
	Periods        []int     `json:"periods"` // of the bias
	// First has the first samples, and Autocorrelation theirs from lag 1 on, for plots.
	First           []float64 `json:"-"`
	Autocorrelation []float64 `json:"-"`

	// Independent says that no dependence was found. Drift alone leaves it true.
	Independent bool   `json:"independent"`
	Finding     string `json:"finding,omitempty"`
	Drift       string `json:"drift,omitempty"`
	// Unexplained is what the best route leaves. If it is set, no route is exact.
	Unexplained string `json:"unexplained,omitempty"`
	Verdict     string `json:"verdict"`

	// Recommended says that a route fits, or leaves under 2% of the entropy unexplained,
	// and that no predictor refutes it and its output passes.
	// It is then to open the source by Reading, and to extract by Method under Model.
	Recommended bool          `json:"recommended"`
	Reading     Reading       `json:"-"`
	Model       extract.Model `json:"-"`
	Method      string        `json:"-"` // a name for [extract.ByName]
	// Flags ask the command for that route, beside those that the source was read with.
	Flags   []string `json:"flags"`
	Yields  []Yield  `json:"yields"`
	Command string   `json:"command,omitempty"`

	// Hashing is set if no route is exact, unless the source has no noise, is sorted, or
	// would fail the check of hashing. Fallback is the command for it, and FallbackBasis its Basis.
	Hashing       *Hashing `json:"-"`
	Fallback      string   `json:"fallback,omitempty"`
	FallbackBasis string   `json:"fallback_basis,omitempty"`
}

// Report examines the samples, which takes up to several seconds on all cores. Their
// number does not change the report. Its commands read standard input.
func (s *Samples) Report() (*Report, error) {
	const stages = 3 // the whole samples, their best route, and the command
	steps := *s.progress
	steps.expect(stages)
	defer steps.advance(1)

	var f *figures
	var r *Report
	var describing sync.WaitGroup
	describing.Go(func() {
		f = s.capture.figures()
		r = s.describe(f)
	})
	d := fitWhole(s.capture)
	describing.Wait()
	steps.advance(1)
	d.decide(f, &steps)
	steps.advance(1)

	r.state(d)
	if d.recommends() {
		r.recommend(d)
	}
	if d.outcome == exactRoute || d.outcome == noEntropy || d.isSorted() {
		return r, nil
	}
	return r, r.addFallback(d)
}

// describe starts a report with all that needs no model.
func (s *Samples) describe(f *figures) *Report {
	r := &Report{
		Format:          s.capture.format,
		Description:     s.description,
		Samples:         f.samples,
		Whole:           s.whole,
		SampledFrom:     s.sampledFrom,
		Width:           s.capture.layout.Width,
		Histogram:       f.histogram,
		Entropy:         f.entropy,
		MinEntropy:      f.minEntropy,
		EntropyByOrder:  s.capture.entropyByOrder(),
		Lags:            f.strongestLags,
		First:           f.first,
		Autocorrelation: f.autocorrelation,
		// JSON has empty lists for these, never null.
		Periods: []int{},
		Flags:   []string{},
		Yields:  []Yield{},
	}
	if r.Width == 1 {
		r.Bias = new(f.bias())
	}
	return r
}

// state fills in the findings and the verdict.
func (r *Report) state(d *decision) {
	r.Verdict = d.verdict()
	r.Periods = append(r.Periods, d.periods...)
	r.Finding = textOf(d.asGiven)
	if d.outcome == noEntropy {
		return
	}
	r.Independent = d.asGiven == nil
	r.Drift = textOf(d.best.drift)
	r.Unexplained = textOf(d.best.flaw())
}

func textOf(f *fit.Finding) string {
	if f == nil {
		return ""
	}
	return f.Text
}

func (r *Report) recommend(d *decision) {
	r.Recommended = true
	r.Reading = d.reading()
	r.Model = d.best.model
	r.Method = d.best.method().Name()
	r.Yields = d.best.yields(r.Bias)
	r.Flags = append(r.Flags, d.flags()...)
	words := append([]string{"fairbits extract -m", r.Method}, r.Flags...)
	r.Command = strings.Join(words, " ")
}

func (r *Report) addFallback(d *decision) error {
	best, claim, err := d.bestToHash()
	if err != nil {
		return err
	}
	var refusal error
	if claim.IsEnough() {
		refusal = best.tryHashing(claim)
	}
	r.Verdict += wordFallback(claim, refusal)
	if claim.IsEnough() && refusal == nil {
		r.Hashing, r.Fallback = best.hashing(claim)
		r.FallbackBasis = r.Hashing.Basis
	}
	return nil
}
