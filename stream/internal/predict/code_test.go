package predict

import (
	"math"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A code is a true one if its probabilities, 2^-bits, add up to at most 1 over all
// inputs. With its choices fixed, each of ours wastes none, so its sum is just 1.

// kraftSum returns that sum over all strings of n values below size.
func kraftSum(n, size int, bitsOf func(values []uint16) float64) (sum float64) {
	values := make([]uint16, n)
	for {
		sum += math.Exp2(-bitsOf(values))
		place := 0
		for ; place < n && int(values[place]) == size-1; place++ {
			values[place] = 0
		}
		if place == n {
			return sum
		}
		values[place]++
	}
}

func packed(values []uint16, width int) bitpack.Bits {
	var b kernel.Buffer
	for _, value := range values {
		b.Put(uint64(value), width)
	}
	return bitpack.Bits{Data: b.Bytes(), Len: b.Len()}
}

func converted[T uint8 | float64](values []uint16) []T {
	all := make([]T, len(values))
	for i, value := range values {
		all[i] = T(value)
	}
	return all
}

func TestEachCodeWithItsChoicesFixedSumsToOne(t *testing.T) {
	records := func(shape recordShape, rules ...parityRule) func([]uint16) float64 {
		return func(v []uint16) float64 { return scoreRecords(packed(v, 1), shape, rules).bits }
	}
	for name, c := range map[string]struct {
		n, size int
		bitsOf  func([]uint16) float64
	}{
		"copies of flips": {13, 2, func(v []uint16) float64 {
			score := scoreCopies(v, 2, []int{3, 1})
			return score.bits()
		}},
		"copies of samples": {7, 4, func(v []uint16) float64 {
			score := scoreCopies(v, 4, []int{2, 1, 5})
			return score.bits()
		}},
		"recency": {8, 3, func(v []uint16) float64 {
			score := scoreRecency(converted[uint8](v), 3)
			return score.bits()
		}},
		"recency in a larger urn": {6, 5, func(v []uint16) float64 {
			score := scoreRecency(converted[uint8](v), 5)
			return score.bits()
		}},
		"linear": {9, 3, func(v []uint16) float64 {
			score := newScorer()
			forecastEach(converted[float64](v), 3, &score)
			return score.bits()
		}},
		"feedback":           {13, 2, func(v []uint16) float64 { return feedback{1, 4}.score(packed(v, 1)).bits }},
		"records":            {13, 2, records(recordShape{length: 3}, parityRule{row{0b0111 << 60}, 3})},
		"records with leads": {13, 2, records(recordShape{length: 3, lead: 3}, parityRule{row{0b1010110 << 57}, 5}, parityRule{row{0b0001001 << 57}, 6})},
	} {
		if sum := kraftSum(c.n, c.size, c.bitsOf); math.Abs(sum-1) > 1e-9 {
			t.Errorf("%s: the sum is %v", name, sum)
		}
	}
}

func TestTheBestOfSeveralPriorsPaysForItsChoice(t *testing.T) {
	sum := kraftSum(7, 4, func(v []uint16) float64 { return byFrequency(cut(packed(v, 2), 2, ""), Deep).bits })
	if sum > 1 || sum < 1/float64(len(pseudocounts)) {
		t.Errorf("the sum is %v", sum)
	}
}

// subsetsOf calls visit with each subset of n things, which count from 1.
func subsetsOf(n int, visit func(members []int)) {
	for set := range 1 << n {
		var members []int
		for thing := range n {
			if set>>thing&1 == 1 {
				members = append(members, thing+1)
			}
		}
		visit(members)
	}
}

func TestThePricesOfEachChoiceSumToAtMostOne(t *testing.T) {
	const small = 7
	var ofSubsets, ofRegisters, ofRules, ofDistances float64
	subsetsOf(small, func(members []int) {
		ofSubsets += math.Exp2(-subsetBits(len(members), small))
		if len(members) > 0 {
			ofRegisters += math.Exp2(-feedback(members).bits())
		}
	})

	// Each bit of a record has no rule, or one over any of the columns before it.
	shape := recordShape{length: 3}
	var chooseRules func(last int, rules []parityRule)
	chooseRules = func(last int, rules []parityRule) {
		if last > shape.length {
			ofRules += math.Exp2(-rulesBits(shape, rules))
			return
		}
		chooseRules(last+1, rules)
		for earlier := range uint64(1) << last {
			chooseRules(last+1, append(rules, parityRule{row{(earlier<<1 | 1) << (63 - last)}, last}))
		}
	}
	chooseRules(1, nil)

	for count := 1; count <= mostDistances; count++ {
		ofDistances += math.Pow(small, float64(count)) * math.Exp2(-distanceBits(count, small))
	}
	for name, c := range map[string]struct{ sum, share float64 }{
		"subsets":                 {ofSubsets, 1},
		"registers up to a reach": {ofRegisters, float64(small) / longestRegister},
		"the rules of one shape":  {ofRules, 1.0 / (2 * longestRecordBits)},
		"distances":               {ofDistances, 1},
	} {
		if math.Abs(c.sum/c.share-1) > 1e-9 {
			t.Errorf("%s: the sum is %v, want %v", name, c.sum, c.share)
		}
	}
}

func TestTheShortestOfAllCodesIsATrueOne(t *testing.T) {
	for width, n := range map[int]int{1: 10, 2: 6, 4: 3} {
		sum := kraftSum(n, 1<<width, func(v []uint16) float64 {
			return Shortest(All(Samples{Bits: packed(v, width), Width: width}, Deep)).Bits
		})
		if sum > 1 || sum < 1.0/(mostViews*float64(len(predictors)*len(pseudocounts))) {
			t.Errorf("at width %d the sum is %v", width, sum)
		}
	}
}
