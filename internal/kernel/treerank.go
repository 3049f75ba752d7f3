package kernel

import (
	"math/bits"
	"sync"
)

// Tree order sorts the words of one head count by the head count of the first
// half, then by the first half, then by the second, each in tree order again.
// A rank is then built upwards from bytes with small tables and products, which
// suits vectors far better than numeric order does.

// A join makes a word's rank from its halves': offset + first*size + second.
type join struct{ offset, size uint64 }

// treeTables holds all that ranking in tree order looks up. The generator
// knows the layout up to joins.
type treeTables struct {
	byteRanks [256]uint8
	// For the 16 bits of two bytes with a and b heads: the offset at 9a+b, and the size at b.
	pairOffsets [96]uint16
	pairSizes   [64]uint8
	// The size for a second quarter with b heads.
	quarterSizes [32]uint16
	// joins[level][(h+1)*a+b] joins halves of h = 2^level flips, with a and b heads.
	joins [6][]join
}

var tree = sync.OnceValue(func() *treeTables {
	t := new(treeTables)
	for level := range t.joins {
		half := 1 << level
		sizes, joins := &Binomials[half], make([]join, (half+1)*(half+1))
		for i := range joins {
			a, b := i/(half+1), i%(half+1)
			joins[i].size = sizes[b]
			if a > 0 && b < half {
				joins[i].offset = joins[i-half].offset + sizes[a-1]*sizes[b+1]
			}
		}
		t.joins[level] = joins
	}
	for b := range t.byteRanks {
		t.byteRanks[b] = uint8(t.rank(uint64(b), 8))
	}
	for i, j := range t.joins[3] {
		t.pairOffsets[i], t.pairSizes[i%9] = uint16(j.offset), uint8(j.size)
	}
	for b, j := range t.joins[4][:17] {
		t.quarterSizes[b] = uint16(j.size)
	}
	return t
})

// rank is the definition, for a word whose size is a power of two.
func (t *treeTables) rank(w uint64, size int) uint64 {
	if size == 1 {
		return 0
	}
	half := size / 2
	first, second := w>>half, w&(1<<half-1)
	j := t.joins[bits.Len(uint(half))-1][(half+1)*bits.OnesCount64(first)+bits.OnesCount64(second)]
	return j.offset + t.rank(first, half)*j.size + t.rank(second, half)
}

// quarterRanks holds the rank of every two bytes, read as a little-endian
// number, for the tiers that cannot work it out in a vector.
var quarterRanks = sync.OnceValue(func() *[1 << 16]uint16 {
	t := tree()
	for i := range quarterMemory {
		first, second := uint8(i), uint8(i>>8)
		j := t.joins[3][9*bits.OnesCount8(first)+bits.OnesCount8(second)]
		quarterMemory[i] = uint16(j.offset + uint64(t.byteRanks[first])*j.size + uint64(t.byteRanks[second]))
	}
	return &quarterMemory
})

var quarterMemory [1 << 16]uint16

// TreeRanks is Ranks in tree order, for a size that is a power of two. It may
// change up to seven more of heads, and of the capacity of ranks.
func (t Tier) TreeRanks(ranks []uint64, heads, src []byte, pos, size int) {
	tables := tree()
	if size != 64 {
		for i := range ranks {
			w := Peek(src, pos+i*size) >> (64 - size)
			ranks[i], heads[i] = tables.rank(w, size), byte(bits.OnesCount64(w))
		}
		return
	}
	src = src[pos>>3:]
	done := t.treeRanksFast(ranks, heads, src, tables)
	if done == len(ranks) {
		return
	}
	in := uncheck(src[:8*len(ranks)])
	heads = heads[:len(ranks)]
	quarters := quarterRanks()
	halves, whole := (*[17 * 17]join)(tables.joins[4]), (*[33 * 33]join)(tables.joins[5])
	for i := done; i < len(ranks); i++ {
		w := in.littleEndian(8 * uint(i))
		counts := byteOnes(w) * 0x0101 >> 8 & evenBytes
		// One product gives 17a+b for both halves, and another their head counts.
		both, sums := counts*(17<<16|1)>>16, counts*(1<<16|1)>>16
		first, second := halves[uint16(both)], halves[uint16(both>>32)]
		a, b := uint64(uint8(sums)), uint64(uint8(sums>>32))
		j := whole[33*a+b]
		ranks[i] = j.offset +
			(first.offset+uint64(quarters[uint16(w)])*first.size+uint64(quarters[uint32(w)>>16]))*j.size +
			(second.offset + uint64(quarters[uint16(w>>32)])*second.size + uint64(quarters[w>>48]))
		heads[i] = byte(a + b)
	}
}
