package assess

import "math"

// z99 is the normal quantile at 0.995. The standard prints it as 2.576, and
// ea_non_iid uses all of its digits.
const z99 = 2.5758293035489008

// upperBound returns the top of the 99% confidence interval of a share p of n.
func upperBound(p float64, n int) float64 {
	return min(1, p+z99*math.Sqrt(p*(1-p)/float64(n-1)))
}

// entropyOf returns the min-entropy of an outcome whose likeliest value has
// probability p. It is never the negative zero.
func entropyOf(p float64) float64 { return max(0, -math.Log2(p)) }

// bisect returns the probability, from least to 1, at which tooLow turns false.
func bisect(least float64, tooLow func(p float64) bool) float64 {
	if !tooLow(least) {
		return least
	}
	for low, high := least, 1.0; ; {
		switch p := (low + high) / 2; {
		case p == low || p == high:
			return high
		case tooLow(p):
			low = p
		default:
			high = p
		}
	}
}
