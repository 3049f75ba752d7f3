package predict

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	// nearDistances are those at which short matches add up. Further ones need a long match.
	nearDistances = 4096
	// A slot of the table holds a place among the values, below some bits of the hash of its gram.
	placeBits, mostSlotBits = 20, 16
	placeMask               = 1<<placeBits - 1
	gramMultiplier          = 0x9e3779b97f4a7c15
	// longestPackedGram is the most flips that a word holds from each of the places in its first half.
	longestPackedGram = 32
)

// matches counts, for each distance, the grams that equal the one so far before.
// At a far distance it counts only matches of more than leastFar grams in a row.
type matches struct {
	near     []int32
	far      map[int]int
	leastFar int

	matchedTo int // the place up to which grams have been counted
}

// findMatches returns those of the grams of a length in a view.
func findMatches(v *view, gram, leastFar int) *matches {
	slots, release := borrowTable(1 << min(bits.Len(uint(v.count))+1, mostSlotBits))
	defer release()
	m := &matches{near: make([]int32, nearDistances), far: map[int]int{}, leastFar: leastFar}
	if v.width == 1 && gram <= longestPackedGram {
		m.inFlips(slots, v.packed, gram)
	} else {
		m.inValues(slots, v.unpacked(), gram)
	}
	return m
}

// swapPlace stores the place of a gram, and returns that of the last one with its slot, and whether the two look alike.
func swapPlace(slots []uint32, hash uint64, at int) (earlier int, isAlike bool) {
	slot := &slots[int(hash>>(64-mostSlotBits))&(len(slots)-1)]
	stored, entry := *slot, uint32(hash>>16)&^placeMask|uint32(at)
	*slot = entry
	return int(stored & placeMask), stored^entry <= placeMask
}

// add counts so many grams from a place on.
func (m *matches) add(at, distance, grams int) {
	m.matchedTo = at + grams
	switch {
	case grams <= 0:
	case distance < nearDistances:
		m.near[distance] += int32(grams)
	case grams > m.leastFar:
		m.far[distance] += grams
	}
}

// inValues looks up every gram. The hash is a polynomial in its values, so it rolls on in one step.
func (m *matches) inValues(slots []uint32, values []uint16, gram int) {
	var hash uint64
	outgoing := uint64(1)
	for _, value := range values[:gram] {
		hash = (hash + uint64(value) + 1) * gramMultiplier
		outgoing *= gramMultiplier
	}
	for at, incoming := range values[gram:] {
		if earlier, isAlike := swapPlace(slots, hash, at); isAlike && at >= m.matchedTo && earlier < at {
			m.add(at, at-earlier, commonLength(values[earlier:], values[at:])-gram+1)
		}
		hash = (hash - (uint64(values[at])+1)*outgoing + uint64(incoming) + 1) * gramMultiplier
	}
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

// inFlips looks up only the grams that start with a head and a tail, and follows a match both ways.
func (m *matches) inFlips(slots []uint32, flips bitpack.Bits, gram int) {
	gramMask := kernel.Top(gram)
	for first := 0; first+64 <= flips.Len; first += 32 {
		word := kernel.Peek(flips.Data, first)
		for starts := bits.Reverse32(uint32(word &^ (word << 1) >> 32)); starts != 0; starts &= starts - 1 {
			offset := bits.TrailingZeros32(starts)
			at := first + offset
			hash := bits.RotateLeft64(word<<(offset&31)&gramMask, 32) * gramMultiplier
			if earlier, isAlike := swapPlace(slots, hash, at); isAlike && at >= m.matchedTo && earlier < at {
				m.followFlips(flips, earlier, at, gram)
			}
		}
	}
}

func (m *matches) followFlips(flips bitpack.Bits, earlier, at, gram int) {
	differing := func(offset int) uint64 {
		return kernel.Peek(flips.Data, earlier+offset) ^ kernel.Peek(flips.Data, at+offset)
	}
	room := min(earlier, at-m.matchedTo, 64)
	before := min(bits.TrailingZeros64(differing(-room)>>(64-room)), room)
	after := 0
	for same := 64; same == 64 && at+after < flips.Len; after += same {
		same = bits.LeadingZeros64(differing(after))
	}
	m.add(at-before, at-earlier, before+min(after, flips.Len-at)-gram+1)
}
