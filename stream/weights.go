package stream

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
)

// MaxTotalWeight is the most that weights may add up to, once their common factor is taken out.
const MaxTotalWeight = 1 << 53

// The errors of [NewWeights].
var (
	ErrNoWeight       = errors.New("stream: no weight is above 0")
	ErrWeightTooLarge = fmt.Errorf("stream: the weights add up to more than %d times their common factor", uint64(MaxTotalWeight))
)

// Weights are a distribution over the items from 0 up, in which the chance of each
// is its share of the total weight. They never change, so Drawers may share them.
type Weights struct {
	items []weighted // with their common factor taken out
	total uint64
	// possible counts the items whose weight is above 0.
	possible int

	// guide has the item at the start of each run of 2^guideShift places.
	guide      []uint32
	guideShift uint
}

// A weighted item has the places from start on, among those below the total.
type weighted struct{ start, weight uint64 }

// NewWeights prepares whole-number weights, in time and memory that are linear in their number.
// Only their ratios matter, so scale decimals up: 1, 1 and 2.5 are 10, 10 and 25.
func NewWeights(weights []uint64) (*Weights, error) {
	var factor uint64
	for i := 0; i < len(weights) && factor != 1; i++ {
		factor = gcd(factor, weights[i])
	}
	if factor == 0 {
		return nil, ErrNoWeight
	}
	if uint64(len(weights)) > 1<<32 {
		return nil, fmt.Errorf("stream: %d weights are more than 2^32", len(weights))
	}
	w := &Weights{items: make([]weighted, len(weights))}
	for i, weight := range weights {
		weight /= factor
		if weight > MaxTotalWeight-w.total {
			return nil, ErrWeightTooLarge
		}
		w.items[i] = weighted{w.total, weight}
		w.total += weight
		if weight > 0 {
			w.possible++
		}
	}
	w.fillGuide()
	return w, nil
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// fillGuide makes the table of Chen and Asau. Runs are many times as many as items
// while that stays in the cache, so a search seldom takes a step.
func (w *Weights) fillGuide() {
	const runsPerItem, cachedRuns = 16, 1 << 16
	count := uint64(len(w.items))
	runBits := bits.Len64(max(min(runsPerItem*count, cachedRuns), count) - 1)
	w.guideShift = uint(max(bits.Len64(w.total-1)-runBits, 0))
	w.guide = make([]uint32, (w.total-1)>>w.guideShift+1)
	item := 0
	for run := range w.guide {
		item = w.searchFrom(item, uint64(run)<<w.guideShift)
		w.guide[run] = uint32(item)
	}
}

// searchFrom returns the item, from one on, that has a place.
func (w *Weights) searchFrom(item int, place uint64) int {
	for place-w.items[item].start >= w.items[item].weight {
		item++
	}
	return item
}

func (w *Weights) itemAt(place uint64) int {
	return w.searchFrom(int(w.guide[place>>(w.guideShift&63)]), place)
}

// Possible returns the number of items that can be drawn, which are those whose weight is above 0.
func (w *Weights) Possible() int { return w.possible }

// Entropy returns the fair bits that a draw costs in the long run.
func (w *Weights) Entropy() (entropy float64) {
	for _, item := range w.items {
		if share := float64(item.weight) / float64(w.total); share > 0 {
			entropy -= share * math.Log2(share)
		}
	}
	return entropy
}
