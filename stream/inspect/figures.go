package inspect

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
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

// A Yield is the bits that a method made from each sample.
type Yield struct {
	Method string  `json:"method"`
	Bits   float64 `json:"bits_per_sample"`
}

// describe fills in the figures that need no model.
func (r *Report) describe(c *capture) {
	r.EntropyByOrder = c.entropyByOrder()
	counts := make([]int, 1<<r.Width)
	r.First = make([]float64, 0, min(c.stretches[0].Len/r.Width, fit.WindowBits-fit.MaxLag))
	for _, s := range c.stretches {
		for at := 0; at < s.Len; at += r.Width {
			v := kernel.Peek(s.Data, at) >> (64 - r.Width)
			if counts[v]++; len(r.First) < cap(r.First) {
				r.First = append(r.First, float64(v))
			}
		}
	}
	n := float64(r.Samples)
	for value, count := range counts {
		if count > 0 {
			r.Histogram = append(r.Histogram, Bin{value, count})
			r.Entropy += float64(count) / n * math.Log2(n/float64(count))
		}
	}
	if r.Width == 1 {
		r.Bias = new(float64(counts[1]) / n)
	}
	// The most common value estimate (SP 800-90B, 6.3.1): the upper end of a 99% interval.
	p := float64(slices.Max(counts)) / n
	r.MinEntropy = math.Log2(1 / min(1, p+2.576*math.Sqrt(p*(1-p)/max(n-1, 1))))

	r.Autocorrelation, r.Lags = autocorrelation(r.First), []Lag{}
	for i, correlation := range r.Autocorrelation {
		r.Lags = append(r.Lags, Lag{i + 1, correlation})
	}
	slices.SortStableFunc(r.Lags, func(a, b Lag) int { return cmp.Compare(math.Abs(b.Correlation), math.Abs(a.Correlation)) })
	r.Lags = r.Lags[:min(len(r.Lags), 4)]
}

// entropyByOrder stops where states are too many for the samples, since counts
// then make any source look predictable.
func (c *capture) entropyByOrder() (entropies []float64) {
	const (
		mostOrder = 8
		tolerated = 0.02 // the share of the cost that may go to learning
	)
	for model := c.layout; model.Order <= mostOrder && model.Validate() == nil; model.Order++ {
		learnt, counted := c.tester.Cost(c.stretches[0].Bits, model)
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
	lags, size, mean := min(fit.MaxLag, len(values)/2), 2, stat.Mean(values, nil)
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

// yields runs each method on the first frame.
func (r route) yields(bias *float64) (all []Yield) {
	primes := []int{5}
	if bias != nil {
		if best, err := extract.BestPrime(*bias); err == nil && best != 5 {
			primes = append(primes, best)
		}
	}
	methods := []extract.Method{extract.VonNeumann(), extract.Hoeffding()}
	for _, p := range primes {
		if method, err := extract.Prime(p); err == nil {
			methods = append(methods, method)
		}
	}
	for _, method := range append(methods, extract.Elias(), extract.Peres(), extract.Cascade()) {
		all = append(all, Yield{method.Name(), r.yield(method)})
	}
	return all
}

// yield returns the bits that a method makes from each sample of the source.
func (r route) yield(method extract.Method) float64 {
	modelled, err := extract.Modelled(method, r.model)
	if err != nil {
		return 0
	}
	var out bitpack.Writer
	frame := r.firstFrame(r.model.Width)
	modelled.NewExtractor().Extract(&out, frame)
	return float64(out.Bits().Len*r.layout.Width) / float64(frame.Len) / r.spent
}
