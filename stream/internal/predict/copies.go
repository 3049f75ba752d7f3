package predict

import (
	"fmt"
	"math"
	"math/bits"
)

// The copy predictor finds stale words and buffers, held and pasted samples, and a
// register that is read too soon. Of a few distances, it takes the one whose guesses
// have been right for longest, and learns how far to trust a run of that length.

// exactRuns is the length up to which each run is a class of its own. Longer ones go by their power of two.
const exactRuns = 64

func byCopies(v *view, _ Effort) *code {
	if v.isSwapped {
		return nil
	}
	distances := copyDistances(v)
	if len(distances) == 0 {
		return nil
	}
	score := scoreCopies(v.unpacked(), v.alphabet(), distances)
	return &code{
		text:             fmt.Sprintf("runs of %ss are copies of those %d before", v.noun, distances[0]),
		bits:             distanceBits(len(distances), v.count) + score.bits(),
		guesses:          score.guesses,
		takesWholeValues: true,
	}
}

// distanceBits is the price of naming so many distances among n values.
func distanceBits(count, n int) float64 {
	return math.Log2(mostDistances) + float64(count)*math.Log2(float64(n))
}

// A copyRate estimates the share of values that are copies, from the right guesses beyond chance.
type copyRate struct{ guesses, right, byChance float64 }

func (r *copyRate) share() float64 {
	const prior = 0.25
	beyondChance := r.right - r.byChance
	if beyondChance < 0 { // max is slower, as it allows for NaN
		beyondChance = 0
	}
	return (beyondChance + prior) / (r.guesses - r.byChance + 4*prior)
}

func runClass(run int) int {
	if run < exactRuns {
		return run
	}
	return exactRuns + bits.Len(uint(run/exactRuns)) - 1
}

// scoreCopies takes each value to be either a copy or a fresh one.
func scoreCopies(values []uint16, alphabet int, distances []int) scorer {
	score := newScorer()
	fresh := newFreshValues(alphabet)
	var runs [mostDistances]int
	var rates [exactRuns + bits.UintSize]copyRate
	for i, value := range values {
		// The guesses are often as good as random, so what depends on them is done without a branch.
		longest, leading := -1, 0
		for k, distance := range distances {
			if distance > i {
				continue
			}
			if runs[k] > longest {
				longest, leading = runs[k], distance
			}
			runs[k] = (runs[k] + 1) * oneIf(values[i-distance] == value)
		}
		if longest < 0 {
			score.add(fresh.chance(value), false)
			fresh.add(value)
			continue
		}

		guess := values[i-leading]
		right := float64(oneIf(value == guess))
		rate := &rates[runClass(longest)]
		copied := rate.share()
		score.add((1-copied)*fresh.chance(value)+copied*right, value == guess)
		rate.guesses++
		rate.right += right
		rate.byChance += fresh.chance(guess)
		if isLikelyCopy := copied*right > 0.5; !isLikelyCopy {
			fresh.add(value)
		}
	}
	return score
}

// freshValues learns how often each value comes. The more different ones it has
// seen, the more chance it keeps for others, which suits any size of alphabet.
type freshValues struct {
	counts []int32
	total  float64
	// reserve is the weight that is spread evenly, and evenShare each value's part of that.
	reserve, evenShare float64
}

func newFreshValues(alphabet int) freshValues {
	return freshValues{counts: make([]int32, alphabet), reserve: 1, evenShare: 1 / float64(alphabet)}
}

func (f *freshValues) chance(value uint16) float64 {
	return (float64(f.counts[value]) + f.reserve*f.evenShare) / (f.total + f.reserve)
}

func (f *freshValues) add(value uint16) {
	if f.counts[value] == 0 {
		f.reserve++
	}
	f.counts[value]++
	f.total++
}
