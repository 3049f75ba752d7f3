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
)

// copyDistances returns the distances at which the values repeat most, or none.
//
// As in LZ77, a hash table has the latest place of each gram, which is a run of
// values that is long enough to be rare. Each match speaks for its distance.
func copyDistances(v *view) []int {
	n := v.count
	entropy := -math.Log2(v.coincidence(2)) // of order 2, for each value
	if n < 8 || entropy*float64(n) < 2*leastMatchedBits {
		return nil
	}
	gram := max(int(math.Round((math.Log2(float64(n))+2)/entropy)), 1)
	if gram > n/2 {
		return nil
	}
	found := findMatches(v, gram, int(leastMatchedBits/2/entropy))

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
	for distance, matched := range found.near {
		note(distance, int(matched))
	}
	for distance, matched := range found.far {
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
		chance += float64(f.values) * math.Pow(float64(f.count)/float64(v.count), count)
	}
	return chance
}
