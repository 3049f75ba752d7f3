package oracle

import "math/big"

// A3 returns Lei's draws below the product of the ascending factors, and the
// number of flips up to the end of each.
func A3(flips Flips, factors ...int) (draws []uint64, ends []int) {
	for at := 0; ; {
		var value uint64
		for _, p := range factors {
			for ; at+p <= len(flips) && !Mixed(flips[at:at+p]); at += p {
			}
			if at+p > len(flips) {
				return draws, ends
			}
			value, at = value*uint64(p)+RankSum(flips[at:at+p]), at+p
		}
		draws, ends = append(draws, value), append(ends, at)
	}
}

// Recycled returns the draws from fair bits, the ith below ranges[i%len(ranges)].
func Recycled(fair Flips, ranges ...uint64) (draws []uint64) {
	value, span := large(0), large(1)
	for {
		n := large(ranges[len(draws)%len(ranges)])
		for ; span.BitLen() < n.BitLen()+16 && len(fair) > 0; fair = fair[1:] {
			value.Lsh(value, 1).Add(value, large(uint64(fair[0])))
			span.Lsh(span, 1)
		}
		if span.Cmp(n) < 0 {
			return draws
		}
		drawn, excess := new(big.Int), new(big.Int)
		value.DivMod(value, n, drawn)
		span.DivMod(span, n, excess)
		if value.Cmp(span) == 0 {
			value, span = drawn, excess
		} else {
			draws = append(draws, drawn.Uint64())
		}
	}
}
