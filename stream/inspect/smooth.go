package inspect

import (
	"math"
	"math/cmplx"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The widest bit range of a smooth signal that passes the full test lies at the
// edge of what that test can prove, and under an order it can prove little. But to
// pass over a route takes no proof. So routes also get a test with no proven alpha,
// which pools all states and is far keener. It takes each value as a point on the
// unit circle, as low bits wrap around.

// forecasts has weights for the samples before, the latest first. Each guesses the next of a smooth signal.
var forecasts = [][]int{{1}, {0, 1}, {0, 0, 1}, {2, -1}, {1, 1, -1}, {3, -3, 1}}

const longestForecast = 3

// smoothSquare is the square of the deviations from which a forecast helps. Under
// the model it does with a chance of under 10^-4.
const smoothSquare = 16

// A forecast that reaches glaringSquare at a multiple of interimSamples needs no more of them.
const glaringSquare, interimSamples = 4 * smoothSquare, 4096

// isSmooth reports whether a forecast says more of a sample than its lane and state do.
func (c *capture) isSmooth(model extract.Model) bool {
	if model.Width == 1 && !c.isRange {
		return false // flips as they came are no signal
	}
	s := newStatedSamples(c, model)
	if model.Width == c.layout.Width && c.followsOwnSignal(s) {
		return true
	}
	for _, weights := range forecasts {
		if len(weights) > model.Order && s.follow(s.weighted(weights, model.Lanes), len(s.samples)) {
			return true
		}
	}
	return model.Lanes > 1 && s.follow(s.weighted([]int{1}, 1), len(s.samples))
}

// followsOwnSignal tries the least-squares forecast of the whole samples, which a range of their bits cannot make.
func (c *capture) followsOwnSignal(s *statedSamples) bool {
	whole, dropped := c, 0
	if c.isRange {
		whole, dropped = c.parent, c.dropped
	}
	signal := whole.signal()
	if signal == nil {
		return false
	}
	turn := math.Exp2(float64(dropped + c.layout.Width))
	return s.follow(func(i int) complex128 { return cmplx.Rect(1, 2*math.Pi*signal.Forecasts[i]/turn) }, len(signal.Forecasts))
}

// statedSamples are the start of a capture, with a number for each sample's lane and state.
type statedSamples struct {
	samples, states []int32
	stateCount      int
	first           int // sample that has a state and all that a forecast needs
	circle          []complex128
}

func newStatedSamples(c *capture, model extract.Model) *statedSamples {
	head, width := c.stretches[0], model.Width
	count := head.Len / width
	s := &statedSamples{
		samples:    make([]int32, count),
		states:     make([]int32, count),
		stateCount: model.Lanes,
		first:      max(model.Order, longestForecast) * model.Lanes,
		circle:     make([]complex128, 1<<width),
	}
	for v := range s.circle {
		s.circle[v] = cmplx.Rect(1, 2*math.Pi*float64(v)/float64(len(s.circle)))
	}
	numbers := map[uint64]int32{}
	for i := range s.samples {
		s.samples[i] = int32(kernel.Peek(head.Data, i*width) >> (64 - width))
		s.states[i] = int32(i % model.Lanes)
		if model.Order == 0 || i < s.first {
			continue
		}
		key := uint64(s.states[i])
		for back := range model.Order {
			key = key<<width | uint64(s.samples[i-(back+1)*model.Lanes])
		}
		number, seen := numbers[key]
		if !seen {
			number = int32(len(numbers))
			numbers[key] = number
			s.stateCount = len(numbers)
		}
		s.states[i] = number
	}
	return s
}

// weighted returns the forecast from the samples that are stride apart.
func (s *statedSamples) weighted(weights []int, stride int) func(i int) complex128 {
	return func(i int) complex128 {
		sum := 0
		for back, weight := range weights {
			sum += weight * int(s.samples[i-(back+1)*stride])
		}
		return s.circle[sum&(len(s.circle)-1)]
	}
}

// follow reports a covariance within states between the first samples, so many of them, and a forecast.
func (s *statedSamples) follow(forecastOf func(i int) complex128, count int) bool {
	type moments struct {
		sample, forecast complex128
		count            float64
	}
	// The means are those of the visits so far, so that no sample is measured against itself.
	sums := make([]moments, s.stateCount)
	var covariance complex128
	var variance float64
	rounding := 1e-18 * float64(len(s.samples)) // all that is left where samples or forecasts never vary within a state
	for i := s.first; i < count; i++ {
		sample, forecast := s.circle[s.samples[i]], forecastOf(i)
		sum := &sums[s.states[i]]
		if sum.count > 0 {
			share := 1 / sum.count
			product := (sample - scaled(sum.sample, share)) * cmplx.Conj(forecast-scaled(sum.forecast, share))
			covariance += product
			variance += square(product)
		}
		sum.sample += sample
		sum.forecast += forecast
		sum.count++
		if i%interimSamples == 0 && square(covariance) > glaringSquare*(variance+rounding) {
			return true
		}
	}
	return square(covariance) > smoothSquare*(variance+rounding)
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scaled(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }
