package health

import "math"

// repetitionCutoff is the least run of equal samples that fails (SP 800-90B, 4.4.1).
func repetitionCutoff(minEntropy, falseAlarm float64) int64 {
	return 1 + int64(min(math.Ceil(-math.Log2(falseAlarm)/minEntropy), 1<<62))
}

// ProportionCutoff is the least count of one value in a window that fails
// (SP 800-90B, 4.4.2): the least whose binomial tail is at most falseAlarm. That
// may be window+1, which never fails.
func ProportionCutoff(window int, minEntropy, falseAlarm float64) int {
	logTail := math.Inf(-1)
	for count := window; count > 0; count-- {
		logTail = logSum(logTail, logBinomial(window, count, minEntropy))
		if logTail > math.Log(falseAlarm) {
			return count + 1
		}
	}
	return 1
}

// CanPass is false if the cutoff is 1, which the first sample of any window reaches.
func (t *Tests) CanPass() bool { return t.countCutoff > 1 }

// FalseAlarms returns the greatest chances that independent samples with so much
// min-entropy fail: for each sample in the repetition count test, and for each
// window in the proportion test.
//
// The standard takes the count for a binomial over the whole window. But the
// first sample chooses the value and always counts, so the others need only reach
// the cutoff less one.
func (t *Tests) FalseAlarms(minEntropy float64) (repetition, proportion float64) {
	logTail := math.Inf(-1)
	for others := t.size - 1; others >= t.countCutoff-1; others-- {
		logTail = logSum(logTail, logBinomial(t.size-1, others, minEntropy))
	}
	return math.Exp2(-minEntropy * float64(t.runCutoff-1)), min(math.Exp(logTail), 1)
}

// logBinomial is the logarithm of the chance of count hits in n tries, at
// 2^-minEntropy each. Most such chances are far too small for a float64.
func logBinomial(n, count int, minEntropy float64) float64 {
	logHit := -minEntropy * math.Ln2
	logMiss := math.Log(-math.Expm1(logHit))
	return logFactorial(n) - logFactorial(count) - logFactorial(n-count) + float64(count)*logHit + float64(n-count)*logMiss
}

func logSum(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }

func logFactorial(n int) float64 {
	v, _ := math.Lgamma(float64(n + 1))
	return v
}
