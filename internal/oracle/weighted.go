package oracle

import (
	"math/big"
	"math/bits"
	"slices"
)

// Weighted returns the draws by some weights that the fair bits give, as docs/format.md
// defines them. If they are distinct, each takes its item out. It stops at most draws.
func Weighted(fair Flips, weights []uint64, distinct bool, most int) (draws []uint64) {
	factor := new(big.Int)
	for _, weight := range weights {
		factor.GCD(nil, nil, factor, large(weight))
	}
	weights = slices.Clone(weights)
	for i := range weights {
		weights[i] /= factor.Uint64()
	}
	value, span := new(big.Int), big.NewInt(1)
	for len(draws) < most {
		var total uint64
		for _, weight := range weights {
			total += weight
		}
		if total == 0 {
			break
		}
		if sole := slices.Index(weights, total); sole >= 0 {
			draws = append(draws, uint64(sole))
		} else {
			least := 2*bits.Len64(total) + 16
			for isShort := span.BitLen() < least; isShort && span.BitLen() < max(least, 63) && len(fair) > 0; fair = fair[1:] {
				value.SetBit(value.Lsh(value, 1), 0, uint(fair[0]))
				span.Lsh(span, 1)
			}
			if span.Cmp(large(total)) < 0 {
				break
			}
			place, excess := new(big.Int), new(big.Int)
			value.QuoRem(value, large(total), place)
			span.QuoRem(span, large(total), excess)
			if value.Cmp(span) == 0 {
				value, span = place, excess
				continue
			}
			item, offset := 0, place.Uint64()
			for ; offset >= weights[item]; item++ {
				offset -= weights[item]
			}
			value.Add(value.Mul(value, large(weights[item])), large(offset))
			span.Mul(span, large(weights[item]))
			draws = append(draws, uint64(item))
		}
		if distinct {
			weights[draws[len(draws)-1]] = 0
		}
	}
	return draws
}
