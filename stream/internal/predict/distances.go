package predict

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

const (
	// mostDistances is how many the copy predictor follows at once.
	mostDistances = 4
	// leastMatchedBits is the information beyond chance that the matches at a distance must hold.
	leastMatchedBits = 20
	// nearDistances are those at which short matches add up. Further ones need a long match.
	nearDistances = 4096
	// A slot of the table holds a place among the values, below some bits of the hash of its gram.
	placeBits, mostSlotBits = 20, 16
)

// copyDistances returns the distances at which the values repeat most, or none.
//
// As in LZ77, a hash table has the latest place of each gram, which is a run of
// values that is long enough to be rare. Each match speaks for its distance.
func copyDistances(v *view) []int {
	n := len(v.values)
	entropy := -math.Log2(v.coincidence(2)) // of order 2, for each value
	if n < 8 || entropy*float64(n) < 2*leastMatchedBits {
		return nil
	}
	gram := max(int(math.Round((math.Log2(float64(n))+2)/entropy)), 1)
	if gram > n/2 {
		return nil
	}
	near, far := matchGrams(v.values, gram, int(leastMatchedBits/2/entropy))

	beyondChance := map[int]float64{}
	chances := map[int]float64{} // of a match, by its chains
	note := func(distance, matched int) {
		if float64(matched)*entropy < leastMatchedBits {
			return
		}
		// A gram that overlaps its copy is made of chains of equal values.
		chains := min(distance, gram)
		chance, isKnown := chances[chains]
		if !isKnown {
			chance = math.Pow(v.coincidence(float64(gram)/float64(chains)+1), float64(chains))
			chances[chains] = chance
		}
		expected := float64(n) * chance
		excess := float64(matched) - 2*expected - 4*math.Sqrt(expected)
		if excess*entropy >= leastMatchedBits {
			beyondChance[distance] = excess
		}
	}
	for distance, matched := range near {
		note(distance, int(matched))
	}
	for distance, matched := range far {
		note(distance, matched)
	}
	distances := slices.SortedFunc(maps.Keys(beyondChance), func(a, b int) int {
		return cmp.Or(cmp.Compare(beyondChance[b], beyondChance[a]), a-b)
	})
	return distances[:min(len(distances), mostDistances)]
}

// coincidence returns the chance that so many independent values are all equal.
func (v *view) coincidence(count float64) (chance float64) {
	for _, f := range v.frequencies() {
		chance += float64(f.values) * math.Pow(float64(f.count)/float64(len(v.values)), count)
	}
	return chance
}

// matchGrams counts, for each distance, the grams that equal the one so far before.
// At a far distance it counts only matches of at least leastFar grams in a row.
func matchGrams(values []uint16, gram, leastFar int) (near []int32, far map[int]int) {
	const multiplier = 0x9e3779b97f4a7c15
	const placeMask = 1<<placeBits - 1
	near, far = make([]int32, nearDistances), map[int]int{}
	slotBits := min(int(math.Log2(float64(len(values))))+2, mostSlotBits)
	slots := make([]uint32, 1<<slotBits)

	// The hash is a polynomial in the gram's values, so it rolls on in one step.
	var hash uint64
	outgoing := uint64(1)
	for _, value := range values[:gram] {
		hash = (hash + uint64(value) + 1) * multiplier
		outgoing *= multiplier
	}
	matchedTo := 0
	for at := 0; at+gram < len(values); at++ {
		slot := &slots[hash>>(-slotBits&63)]
		entry := uint32(hash>>16)&^placeMask | uint32(at)
		earlier := int(*slot & placeMask)
		if *slot^entry <= placeMask && at >= matchedTo && earlier < at {
			grams := commonLength(values[earlier:], values[at:]) - gram + 1
			matchedTo = at + grams
			switch distance := at - earlier; {
			case grams <= 0:
			case distance < nearDistances:
				near[distance] += int32(grams)
			case grams > leastFar:
				far[distance] += grams
			}
		}
		*slot = entry
		hash = (hash - (uint64(values[at])+1)*outgoing + uint64(values[at+gram]) + 1) * multiplier
	}
	return near, far
}

// commonLength returns the number of values with which later starts as earlier does.
func commonLength(earlier, later []uint16) int {
	for i, value := range later {
		if earlier[i] != value {
			return i
		}
	}
	return len(later)
}
