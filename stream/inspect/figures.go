package inspect

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"

	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Bin is a value that occurs, and how often.
type Bin struct {
	Value int `json:"value"`
	Count int `json:"count"`
}

// A Lag is a distance in samples, and the correlation at it.
type Lag struct {
	Lag         int     `json:"lag"`
	Correlation float64 `json:"correlation"`
}

// figures describe the samples under no model.
type figures struct {
	samples   int
	histogram []Bin
	// entropy and minEntropy go by the histogram alone.
	entropy, minEntropy float64
	// first has the first samples, and autocorrelation theirs from lag 1 on.
	first, autocorrelation []float64
	strongestLags          []Lag
}

func (c *capture) figures() *figures {
	f := &figures{samples: c.samples(), histogram: c.histogram(), first: c.firstValues()}
	n := float64(f.samples)
	commonest := 0
	for _, bin := range f.histogram {
		f.entropy += float64(bin.Count) / n * math.Log2(n/float64(bin.Count))
		commonest = max(commonest, bin.Count)
	}
	// The most common value estimate (SP 800-90B, 6.3.1): the upper end of a 99% interval.
	p := float64(commonest) / n
	f.minEntropy = math.Log2(1 / min(1, p+2.576*math.Sqrt(p*(1-p)/max(n-1, 1))))
	f.autocorrelation = autocorrelation(f.first)
	f.strongestLags = strongestLags(f.autocorrelation)
	return f
}

// bias returns the share of heads in flips.
func (f *figures) bias() float64 {
	last := f.histogram[len(f.histogram)-1]
	return float64(last.Value*last.Count) / float64(f.samples)
}

func (c *capture) histogram() (bins []Bin) {
	counts := make([]int, 1<<c.layout.Width)
	if c.layout.Width == 1 {
		for _, s := range c.stretches {
			counts[1] += s.Ones()
		}
		counts[0] = c.samples() - counts[1]
	} else {
		for v := range c.values() {
			counts[v]++
		}
	}
	for value, count := range counts {
		if count > 0 {
			bins = append(bins, Bin{value, count})
		}
	}
	return bins
}

// firstValues returns as many samples as leave room for the lags in a transform of one window.
func (c *capture) firstValues() []float64 {
	first := make([]float64, 0, min(c.stretches[0].Len/c.layout.Width, fit.WindowBits-fit.MaxLag))
	for v := range c.values() {
		if len(first) == cap(first) {
			break
		}
		first = append(first, float64(v))
	}
	return first
}

func strongestLags(correlations []float64) []Lag {
	const reported = 4
	lags := []Lag{}
	for i, correlation := range correlations {
		lags = append(lags, Lag{i + 1, correlation})
	}
	slices.SortStableFunc(lags, func(a, b Lag) int { return cmp.Compare(math.Abs(b.Correlation), math.Abs(a.Correlation)) })
	return lags[:min(len(lags), reported)]
}

// entropyByOrder stops where states are too many for the samples, since counts
// then make any source look predictable.
func (c *capture) entropyByOrder() (entropies []float64) {
	const (
		mostOrder = 8
		tolerated = 0.02 // the share of the cost that may go to learning
	)
	tester := fit.Borrow()
	defer tester.Release()
	for model := c.layout; model.Order <= mostOrder && model.Validate() == nil; model.Order++ {
		learnt, counted := tester.Cost(c.stretches[0].Bits, model)
		if model.Order > 0 && learnt-counted > tolerated*float64(model.Width) {
			break
		}
		entropies = append(entropies, counted)
	}
	return entropies
}

// autocorrelation returns the correlations from lag 1 on, or none for constant values.
func autocorrelation(values []float64) (correlations []float64) {
	if slices.Min(values) == slices.Max(values) {
		return nil
	}
	lags := min(fit.MaxLag, len(values)/2)
	mean := stat.Mean(values, nil)
	size := 2
	for size < len(values)+lags {
		size *= 2
	}
	padded := make([]float64, size)
	for i, v := range values {
		padded[i] = v - mean
	}
	fft := fourier.NewFFT(size)
	spectrum := fft.Coefficients(nil, padded)
	for i, c := range spectrum {
		spectrum[i] = c * cmplx.Conj(c)
	}
	sums := fft.Sequence(padded, spectrum)
	for _, sum := range sums[1 : lags+1] {
		correlations = append(correlations, sum/sums[0])
	}
	return correlations
}
