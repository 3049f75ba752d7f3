package source

import "math"

// repetitionCutoff is the least run of equal samples that fails (SP 800-90B, 4.4.1).
func repetitionCutoff(minEntropy, falseAlarm float64) int64 {
	return 1 + int64(min(math.Ceil(-math.Log2(falseAlarm)/minEntropy), 1<<62))
}

// proportionCutoff is the least count of one value in a window that fails
// (SP 800-90B, 4.4.2): the least whose binomial tail is at most falseAlarm. That
// may be window+1, which never fails. Terms are added as logarithms, since most
// are far too small for a float64.
func proportionCutoff(window int, minEntropy, falseAlarm float64) int {
	logHit := -minEntropy * math.Ln2
	logMiss := math.Log(-math.Expm1(logHit))
	logTail := math.Inf(-1)
	for count := window; count > 0; count-- {
		term := logFactorial(window) - logFactorial(count) - logFactorial(window-count) + float64(count)*logHit + float64(window-count)*logMiss
		logTail = max(logTail, term) + math.Log1p(math.Exp(-math.Abs(logTail-term)))
		if logTail > math.Log(falseAlarm) {
			return count + 1
		}
	}
	return 1
}

func logFactorial(n int) float64 {
	v, _ := math.Lgamma(float64(n + 1))
	return v
}
