package predict

import (
	"fmt"
	"math"
	"slices"
)

// The linear predictor finds tones, hum and drift. It forecasts each sample by
// least squares on the samples before it. Its filter is fitted to the past alone,
// so the code need not name it.

const (
	// mostChannels is the number up to which each channel is also forecast on its own.
	mostChannels = 8
	// leastLevels is the fewest values among which a forecast says more than a count does.
	leastLevels = 4
	// probeSamples is the length of the stretches in which a signal is looked for.
	probeSamples = 1024
	// probeChiSquare is the gain of a filter, in squared deviations, that noise seldom gives.
	probeChiSquare = 24

	// The filter is fitted to the last fittedSamples, at least every refitSamples.
	fittedSamples = 1 << 14
	refitSamples  = 1 << 13
	// varianceMemory is the number of errors over which their variance is averaged.
	varianceMemory = 64
	// mostSurprise is the most, in variances, that one error adds to that average.
	mostSurprise = 25
	// outlierShare is the chance that is spread evenly over all values.
	outlierShare = 0x1p-10

	// roundingVariance is what rounding to whole steps adds to a signal.
	roundingVariance = 1.0 / 12
	// leastVariance is the least noise that is assumed before rounding.
	leastVariance = 0.01
	// noiselessMargin is how much more than rounding explains still counts as no noise.
	// It is reached by noise of a seventh of a step.
	noiselessMargin = 1.25
)

func byLinearForecast(v *view, _ Effort) *code {
	c, _ := forecastView(v, 1)
	return c
}

func byChannelForecasts(v *view, _ Effort) *code {
	if v.channels == 1 || v.channels > mostChannels {
		return nil
	}
	c, _ := forecastView(v, v.channels)
	return c
}

// A Signal is the part of some samples that a linear forecast foresees.
type Signal struct {
	// Forecasts has one for each sample, which may lie outside the range of their width.
	Forecasts []float64
	// Noise is the standard deviation of the rest, in the quietest channel.
	Noise float64
}

// SignalIn returns the signal in some samples, or nil if they show none.
func SignalIn(samples Samples) *Signal {
	v := samples.ownView()
	best, signal := forecastView(v, 1)
	if v.channels == 1 || v.channels > mostChannels {
		return signal
	}
	apart, signalApart := forecastView(v, v.channels)
	if best == nil || apart != nil && apart.bits < best.bits {
		return signalApart
	}
	return signal
}

// forecastView codes the values as so many channels. It declines unless one holds a signal.
func forecastView(v *view, channels int) (*code, *Signal) {
	if v.alphabet() < leastLevels || v.count < channels*samplesPerTap {
		return nil, nil
	}
	hasSignal := false
	for channel := range channels {
		hasSignal = hasSignal || showsSignal(v, channel, channels)
	}
	if !hasSignal {
		return nil, nil
	}
	c := &code{text: fmt.Sprintf("the %ss follow a smooth signal, such as a tone, hum or drift", v.noun), isNoiseless: true}
	signal := &Signal{Forecasts: make([]float64, v.count), Noise: math.Inf(1)}
	score := newScorer()
	for channel := range channels {
		values, signBit := unwrapped(v, channel, channels, v.count)
		levels := latticeOf(values)
		places := make([]float64, len(values))
		for i, value := range values {
			places[i] = float64(levels.place(value))
		}
		result := forecastEach(places, levels.size, &score)
		for i, forecast := range result.forecasts {
			signal.Forecasts[i*channels+channel] = float64(levels.least) + forecast*float64(levels.step) - float64(signBit)
		}
		signal.Noise = min(signal.Noise, math.Sqrt(result.variance)*float64(levels.step))
		c.isNoiseless = c.isNoiseless && result.isNoiseless
		c.bits += 1 + latticeBits(v.width) // the one bit tells signed values from unsigned
	}
	c.bits += score.bits()
	c.guesses = score.guesses
	return c, signal
}

// unwrapped returns every stride-th value from one on, up to most of them. Where they
// move less as signed numbers, it flips their sign bit, and returns that bit too.
func unwrapped(v *view, from, stride, most int) (values []uint16, signBit uint16) {
	for i := from; i < v.count && len(values) < most; i += stride {
		values = append(values, v.values[i])
	}
	travel := func(flipped uint16) (sum int64) {
		for i := 1; i < len(values); i++ {
			step := int64(values[i]^flipped) - int64(values[i-1]^flipped)
			sum += max(step, -step)
		}
		return sum
	}
	signBit = 1 << (v.width - 1)
	if travel(0) <= travel(signBit) {
		return values, 0
	}
	for i := range values {
		values[i] ^= signBit
	}
	return values, signBit
}

// showsSignal reports whether a filter helps at the start or in the middle of a
// channel, or on samples from all along it, where a slow drift shows.
func showsSignal(v *view, channel, channels int) bool {
	rows := v.count / channels
	probes := [][2]int{{0, 1}, {rows / 2, 1}, {0, rows / probeSamples}}
	if rows < 2*probeSamples {
		probes = probes[:1]
	}
	return slices.ContainsFunc(probes, func(probe [2]int) bool {
		firstRow, step := probe[0], probe[1]
		values, _ := unwrapped(v, firstRow*channels+channel, step*channels, probeSamples)
		x := make([]float64, len(values))
		for i, value := range values {
			x[i] = float64(value)
		}
		f := fitFilter(x)
		return float64(len(x))*math.Log(f.plainVariance/f.variance) > probeChiSquare
	})
}

// A forecastResult describes the forecasts for one channel, in steps of its lattice.
type forecastResult struct {
	forecasts   []float64
	variance    float64 // of their errors
	isNoiseless bool
}

// forecastEach scores samples that are whole numbers below levels.
func forecastEach(x []float64, levels int, score *scorer) forecastResult {
	top := float64(levels - 1)
	f := filter{constant: top / 2}
	variance := top * top / 4
	forecasts := make([]float64, len(x))
	var late struct{ errors, rounding, signal float64 } // variances, summed over the second half
	nextFit, gain := 2, 1.0
	for i, sample := range x {
		if i == nextFit {
			f = fitFilter(x[max(i-fittedSamples, 0):i])
			variance, gain = f.variance, f.noiseGain()
			nextFit += min(i/4+1, refitSamples)
		}
		forecast := min(max(f.forecast(x[:i]), 0), top)
		forecasts[i] = forecast
		score.add(chanceOf(sample, forecast, variance, top), math.Round(forecast) == sample)

		squared := min((sample-forecast)*(sample-forecast), mostSurprise*(variance+roundingVariance))
		variance += (squared - variance) / varianceMemory
		if i >= len(x)/2 {
			late.errors += squared
			late.rounding += gain * roundingVariance
			late.signal += f.plainVariance
		}
	}
	count := float64(len(x) - len(x)/2)
	spansSteps := late.signal > count // otherwise small errors only mean a lopsided source
	return forecastResult{
		forecasts:   forecasts,
		variance:    late.errors / count,
		isNoiseless: spansSteps && late.errors < noiselessMargin*late.rounding,
	}
}

// chanceOf returns the chance of a whole number from 0 to top. It is the forecast
// with a logistic error, rounded, whose tails are heavier than a normal one's.
func chanceOf(sample, forecast, variance, top float64) float64 {
	scale := math.Sqrt(3*max(variance-roundingVariance, leastVariance)) / math.Pi
	below := func(edge float64) float64 { return 1 / (1 + math.Exp((forecast-edge)/scale)) }
	from, to := 0.0, 1.0
	if sample > 0 {
		from = below(sample - 0.5)
	}
	if sample < top {
		to = below(sample + 0.5)
	}
	return (1-outlierShare)*(to-from) + outlierShare/(top+1)
}
