package extract

import (
	"fmt"
	"math"
	"math/bits"
)

// DrawCost returns the expected number of flips that [A3] spends on one integer
// below n, when a flip is a head with probability bias: the sum of
// p / (1 - a^p - b^p) over the prime factors p of n. At a bias of 0 or 1 that is
// infinite. It answers for every n from 1 on, also where A3 refuses.
func DrawCost(n uint64, bias float64) (float64, error) {
	if err := checkBias(bias); err != nil {
		return 0, err
	}
	if n == 0 {
		return 0, errEmptyRange
	}
	cost := 0.0
	for _, p := range factorize(nil, n) {
		cost += float64(p) / keptShare(p, bias)
	}
	return cost, nil
}

// BestPrime returns the p at which [Prime] gives the most bits a flip, when a
// flip is a head with probability bias, which must lie strictly between 0 and 1.
func BestPrime(bias float64) (int, error) {
	if err := checkBias(bias); err != nil {
		return 0, err
	}
	if bias == 0 || bias == 1 {
		return 0, fmt.Errorf("extract: at bias %v all flips agree, so no prime gives anything", bias)
	}
	best, most := 2, 0.0
	// Even with no block dropped, p gives at most log2(p)/p, which falls from 3 on.
	for p := 2; p <= MaxPrime && math.Log2(float64(p))/float64(p) > most; p++ {
		if !isPrime(uint64(p)) {
			continue
		}
		if yield := keptShare(uint64(p), bias) * bitsPerDigit(uint64(p)) / float64(p); yield > most {
			best, most = p, yield
		}
	}
	return best, nil
}

func checkBias(bias float64) error {
	if !(bias >= 0 && bias <= 1) {
		return fmt.Errorf("extract: bias %v is not a probability from 0 to 1", bias)
	}
	return nil
}

// keptShare returns 1 - a^p - b^p, without cancellation when the bias is extreme.
func keptShare(p uint64, bias float64) float64 {
	rare := min(bias, 1-bias)
	return max(0, -math.Expm1(float64(p)*math.Log1p(-rare))-math.Pow(rare, float64(p)))
}

// bitsPerDigit returns what repacking gets from a base-p digit on average.
func bitsPerDigit(p uint64) float64 {
	group, size := 1, p
	for size <= math.MaxUint64/p {
		group, size = group+1, size*p
	}
	total := 0.0
	for rest := size; rest != 0; rest &= rest - 1 {
		length := bits.TrailingZeros64(rest)
		total += math.Ldexp(float64(length), length)
	}
	return total / float64(size) / float64(group)
}
