package extract

import (
	"math/big"
	"math/bits"
	"slices"
)

// trialLimit is the largest divisor that is tried by plain division.
const trialLimit = 1 << 10

func isPrime(n uint64) bool {
	if n < trialLimit*trialLimit {
		return n >= 2 && smallFactor(n, 2) == n
	}
	// Under 2^64 this test is certain.
	return new(big.Int).SetUint64(n).ProbablyPrime(0)
}

// smallFactor returns the least factor of n from start up to trialLimit, or else n.
func smallFactor(n, start uint64) uint64 {
	for d := start; d <= trialLimit && d*d <= n; d += 1 + d&1 {
		if n%d == 0 {
			return d
		}
	}
	return n
}

// factorize returns the prime factors of n, ascending, with multiplicity, in buf's memory.
func factorize(buf []uint64, n uint64) []uint64 {
	factors := buf[:0]
	for d := smallFactor(n, 2); d < n; d = smallFactor(n, d) {
		factors, n = append(factors, d), n/d
	}
	if n > 1 {
		factors = appendLargeFactors(factors, n)
	}
	slices.Sort(factors)
	return factors
}

func appendLargeFactors(factors []uint64, n uint64) []uint64 {
	if isPrime(n) {
		return append(factors, n)
	}
	for step := uint64(1); ; step++ {
		if d := rho(n, step); d != n {
			return appendLargeFactors(appendLargeFactors(factors, d), n/d)
		}
	}
}

// rho looks for a factor of the odd composite n by Pollard's method, with
// Brent's cycle search. It returns n if this step leads nowhere.
func rho(n, step uint64) uint64 {
	mulAdd := func(a, b, c uint64) uint64 {
		high, low := bits.Mul64(a, b)
		low, carry := bits.Add64(low, c, 0)
		return bits.Rem64(high+carry, low, n)
	}
	const perGCD = 32
	x, product := uint64(2), uint64(1)
	for length := 1; ; length *= 2 {
		anchor := x
		for i := 1; i <= length; i++ {
			x = mulAdd(x, x, step)
			product = mulAdd(product, max(x, anchor)-min(x, anchor), 0)
			if i%perGCD == 0 || length < 8*perGCD {
				if d := gcd(product, n); d != 1 {
					return d
				}
			}
		}
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
