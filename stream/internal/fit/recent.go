package fit

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/fairbits/fairbits/internal/phrase"
)

// recentBits is how much history is tried beyond the model's state.
const recentBits = 8

// A ranking puts the bits of the samples before the state in order of interest.
// It gets them with the newest bit lowest, and returns the first recentBits.
type ranking func(older uint64, width int) uint8

// nearestFirst suits flips that were cut into samples at any place.
func nearestFirst(older uint64, _ int) uint8 { return bits.Reverse8(uint8(older)) }

// highestFirst suits readings, whose high bits change most slowly.
func highestFirst(older uint64, width int) uint8 {
	var top uint64
	for have := 0; have < recentBits; have += width {
		top |= older << (64 - width) >> have
		older >>= width
	}
	return uint8(top >> (64 - recentBits))
}

// recent tries the bits of the samples before those in the state. Unlike a
// correlation, it sees any function of them.
func (t *Tester) recent() (best *Finding) {
	classes, sizes := t.classesFor(1 << recentBits)
	rankings := []ranking{nearestFirst, highestFirst}[:min(t.Width, 2)]
	for _, rank := range rankings {
		switch {
		case t.plain():
			t.countPlainHistory()
		case t.Width == 1:
			t.countFlipHistory(log2(classes))
		default:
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

// countHistory counts the bits by the first depth bits of a ranking.
func (t *Tester) countHistory(depth int, rank ranking) {
	t.counts.resetFor(&t.series, 1<<depth)
	clear(t.pasts)
	// Local copies stay in registers.
	rows, pasts, width := t.counts.rows, t.pasts, t.Width
	stateBits, unused := t.Order*width&63, (recentBits-depth)&7
	known := (t.Order + (depth+width-1)/width) * t.Lanes
	lane := 0
	for i, leaf := range t.leaves {
		past := pasts[lane]
		if i >= known {
			class := rank(past>>stateBits, width) >> unused
			rows[leaf.row()<<(depth&15)|int(class)][leaf.bit()]++
		}
		pasts[lane] = past<<(width&63) | t.sample(i)
		lane++
		if lane == len(pasts) {
			lane = 0
		}
	}
	t.counts.sumUp(&t.series)
}

// countFlipHistory is countHistory for flips, for which both rankings are the same.
// Each lane keeps its class, which takes in a flip as that leaves the state.
func (t *Tester) countFlipHistory(depth int) {
	t.counts.resetFor(&t.series, 1<<depth)
	known := (t.Order + depth) * t.Lanes
	if known >= len(t.leaves) {
		return
	}
	classes, nearest := t.pasts, uint64(1)<<(depth-1)
	clear(classes)
	for i, leaf := range t.leaves[:depth*t.Lanes] {
		class := &classes[i%t.Lanes]
		*class = *class>>1 | uint64(leaf.bit())*nearest
	}
	addFlipHistory(t.counts.rows, classes, t.leaves[known:], t.leaves[depth*t.Lanes:], nearest)
}

// addFlipHistory counts leaves, each by its lane's class, and moves that on by a flip of older.
func addFlipHistory(rows []cell, classes []uint64, leaves, older []edge, nearest uint64) {
	older = older[:len(leaves)]
	lane := 0
	for i, leaf := range leaves {
		class := classes[lane]
		rows[uint64(leaf&^1)*nearest+class][leaf.bit()]++
		classes[lane] = class>>1 | uint64(older[i].bit())*nearest
		lane++
		if lane == len(classes) {
			lane = 0
		}
	}
}

// countPlainHistory is countHistory for plain flips, four at a time. It leaves
// out the last few.
func (t *Tester) countPlainHistory() {
	var windows [1 << (recentBits + 4)]int32
	rest := t.data[:t.n/8]
	for ; len(rest) >= 8; rest = rest[4:] {
		w := binary.BigEndian.Uint64(rest)
		windows[w>>52]++
		windows[w>>48&0xfff]++
		windows[w>>44&0xfff]++
		windows[w>>40&0xfff]++
		windows[w>>36&0xfff]++
		windows[w>>32&0xfff]++
		windows[w>>28&0xfff]++
		windows[w>>24&0xfff]++
	}
	for ; len(rest) >= 2; rest = rest[1:] {
		w := binary.BigEndian.Uint16(rest)
		windows[w>>4]++
		windows[w&0xfff]++
	}
	t.counts.reset(1, 1<<recentBits)
	cells := (*[1 << recentBits]cell)(t.counts.cells)
	for window, count := range windows[:] {
		if count == 0 {
			continue
		}
		for shift := range 4 {
			cells[bits.Reverse8(uint8(window>>(shift+1)))][window>>shift&1] += count
		}
	}
}
