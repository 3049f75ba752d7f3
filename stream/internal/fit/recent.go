package fit

import (
	"fmt"
	"math/bits"

	"github.com/fairbits/fairbits/internal/phrase"
)

// A ranking puts the bits of a sample in order of interest, from the top of a byte down.
type ranking func(sample uint16, width int) uint8

// nearestFirst suits flips that were cut into samples at any place.
func nearestFirst(sample uint16, _ int) uint8 { return bits.Reverse8(uint8(sample)) }

// highestFirst suits readings, whose high bits change most slowly.
func highestFirst(sample uint16, width int) uint8 { return uint8(sample << (16 - width) >> 8) }

// recent tries the bits of the samples before those in the state. Unlike a
// correlation, it sees any function of them.
func (t *Tester) recent() (best *Finding) {
	classes, sizes := t.classesFor(1 << recentBits)
	rankings := []ranking{nearestFirst, highestFirst}[:min(t.Width, 2)]
	for _, rank := range rankings {
		if t.hasLaneStrings() {
			t.counts.countLaneHistory(&t.series, log2(classes))
		} else {
			t.countHistory(log2(classes), rank)
		}
		best = Stronger(best, t.bestHalving(Recent, sizes*len(rankings), 1<<recentBits, func(f *Finding) {
			order := t.Order + (log2(t.counts.classes)-1)/t.Width + 1
			t.describe(f, t.withOrder(order), "%s", dependsOnRecent(t.Width, order))
		}))
	}
	return best
}

// dependsOnRecent words a dependence of some order.
func dependsOnRecent(width, order int) string {
	if order == 1 {
		return fmt.Sprintf("each %s depends on the one before it", phrase.Noun(width))
	}
	return fmt.Sprintf("each %s depends on the %d before it", phrase.Noun(width), order)
}

// countHistory counts the bits by the first depth bits of the ranked samples before their state, the latest first.
func (t *Tester) countHistory(depth int, rank ranking) {
	t.number()
	ranked := make([]uint8, 1<<t.Width)
	for value := range ranked {
		ranked[value] = rank(uint16(value), t.Width) >> (recentBits - depth)
	}
	// A sample's history is that of the one before it in its lane, moved down to make room for itself.
	older := t.values[:max(len(t.values)-(t.Order+1)*t.Lanes, 0)]
	t.histories = resized(t.histories, t.Lanes+len(older))
	before, histories := t.histories[:len(older)], t.histories[t.Lanes:]
	room := min(t.Width, recentBits) & 15
	for i, value := range older {
		histories[i] = ranked[value] | uint8(uint(before[i])>>room)
	}
	incomplete := (depth - 1) / t.Width * t.Lanes
	countSamples(&t.counts, &t.series, 1<<depth, histories[min(incomplete, len(histories)):])
}
