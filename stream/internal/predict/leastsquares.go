package predict

import "math"

const (
	// mostTaps is the most earlier samples that a forecast uses.
	mostTaps = 32
	// samplesPerTap is the fewest samples that are fitted for each of those.
	samplesPerTap = 4
	// ridge is a variance far below that of rounding. It keeps the equations
	// solvable where a signal follows its rule without any error.
	ridge = 1e-4
)

// A filter forecasts a sample from those before it.
type filter struct {
	weights  []float64 // the latest sample's first
	constant float64
	// variance is that of the forecast's error, and plainVariance that of the samples.
	variance, plainVariance float64
}

// forecast returns the guess at the sample that follows some.
func (f *filter) forecast(before []float64) float64 {
	sum := f.constant
	recent := before[len(before)-len(f.weights):]
	for back, weight := range f.weights {
		sum += weight * recent[len(recent)-1-back]
	}
	return sum
}

// noiseGain returns the factor by which the filter's error magnifies white noise on the samples.
func (f *filter) noiseGain() float64 {
	gain := 1.0
	for _, weight := range f.weights {
		gain += weight * weight
	}
	return gain
}

// A covariance holds sums of products. Entry i, j is for the samples i and j places back.
type covariance [mostTaps + 1][mostTaps + 1]float64

// fitFilter fits a filter to one sample or more by least squares. It takes as many
// taps as pay for themselves, by the Bayesian information criterion.
func fitFilter(x []float64) filter {
	most := min(len(x)/samplesPerTap, mostTaps)
	rows := float64(len(x) - most)
	sums, means := covarianceOf(x, most)

	// A Cholesky factor grows one tap at a time, and so gives the error at each number of taps.
	var factor covariance
	var projections [mostTaps + 1]float64
	left := sums[0][0] + ridge*rows
	best := filter{variance: left / rows, plainVariance: left / rows}
	taps, leastScore := 0, rows*math.Log(left)
	for i := 1; i <= most; i++ {
		for j := 1; j < i; j++ {
			factor[i][j] = (sums[i][j] - dot(factor[i][1:j], factor[j][1:j])) / factor[j][j]
		}
		pivot := sums[i][i] - dot(factor[i][1:i], factor[i][1:i])
		factor[i][i] = math.Sqrt(max(pivot, 0) + ridge*rows)
		projections[i] = (sums[i][0] - dot(factor[i][1:i], projections[1:i])) / factor[i][i]
		left = max(left-projections[i]*projections[i], ridge*rows)
		if score := rows*math.Log(left) + float64(i)*math.Log(rows); score < leastScore {
			taps, leastScore = i, score
			// New samples fit less well than those that chose the weights.
			best.variance = left / rows * (rows + float64(i)) / (rows - float64(i))
		}
	}

	best.weights = make([]float64, taps)
	best.constant = means[0]
	for i := taps; i >= 1; i-- {
		sum := projections[i]
		for j := i + 1; j <= taps; j++ {
			sum -= factor[j][i] * best.weights[j-1]
		}
		best.weights[i-1] = sum / factor[i][i]
		best.constant -= best.weights[i-1] * means[i]
	}
	return best
}

// covarianceOf returns the lower half of the sums about the means, over the samples
// that have so many before them.
func covarianceOf(x []float64, taps int) (sums *covariance, means [mostTaps + 1]float64) {
	sums = new(covariance)
	n := len(x)
	for _, sample := range x[taps:] {
		means[0] += sample
	}
	for i := 0; i <= taps; i++ {
		sums[i][0] = dot(x[taps:], x[taps-i:n-i])
	}
	// One place further back, a sum gains a term at the start and loses one at the end.
	for i := 1; i <= taps; i++ {
		means[i] = means[i-1] + x[taps-i] - x[n-i]
		for j := 1; j <= i; j++ {
			sums[i][j] = sums[i-1][j-1] + x[taps-i]*x[taps-j] - x[n-i]*x[n-j]
		}
	}
	rows := float64(n - taps)
	for i := 0; i <= taps; i++ {
		means[i] /= rows
		for j := 0; j <= i; j++ {
			sums[i][j] -= rows * means[i] * means[j]
		}
	}
	return sums, means
}

// dot keeps four sums, so that each addition need not wait for the last.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for len(a) >= 4 && len(b) >= 4 {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
		a, b = a[4:], b[4:]
	}
	for i := range a {
		s0 += a[i] * b[i]
	}
	return s0 + s1 + s2 + s3
}
