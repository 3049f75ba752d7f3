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
	"github.com/fairbits/fairbits/internal/fit"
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
func (r *Report) describe(c Capture) {
	counts := make([]int, 1<<r.Width)
	r.values = make([]float64, min(r.Samples, fit.WindowBits-fit.MaxLag))
	for i := range r.Samples {
		v := c.Samples.Uint(i*r.Width, r.Width)
		if counts[v]++; i < len(r.values) {
			r.values[i] = float64(v)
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

	r.autocorrelation, r.Lags = autocorrelation(r.values), []Lag{}
	for i, correlation := range r.autocorrelation {
		r.Lags = append(r.Lags, Lag{i + 1, correlation})
	}
	slices.SortStableFunc(r.Lags, func(a, b Lag) int { return cmp.Compare(math.Abs(b.Correlation), math.Abs(a.Correlation)) })
	r.Lags = r.Lags[:min(len(r.Lags), 4)]
}

// noise returns the correlation that one of the lags searched may well reach by chance.
func (r *Report) noise() float64 { return 4 / math.Sqrt(float64(len(r.values))) }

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

// yields runs each method on the capture's first frame.
func yields(c Capture, model extract.Model, bias *float64) (all []Yield) {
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
	frame := frames(c.Samples, model.Width)[0]
	for _, method := range append(methods, extract.Elias(), extract.Peres(), extract.Cascade()) {
		if modelled, err := extract.Modelled(method, model); err == nil {
			var out bitpack.Writer
			modelled.NewExtractor().Extract(&out, frame)
			all = append(all, Yield{method.Name(), float64(out.Bits().Len*c.Layout.Width) / float64(frame.Len)})
		}
	}
	return all
}
