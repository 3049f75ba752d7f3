package cli

import (
	"github.com/fairbits/fairbits/cmd/fairbits/internal/items"
	"github.com/fairbits/fairbits/stream"
)

// A sparseShuffle is a Fisher-Yates shuffle of the numbers below n, in the order that
// stream.Drawer.Shuffle would give them. It stores only those that have moved, so
// n may be huge. Once those are many, an array of all takes less memory.
type sparseShuffle struct {
	n     uint64
	taken uint64
	moved map[uint64]uint64 // by place
	dense []uint32          // in place of moved, unless it is nil
}

// placesPerEntry is how many places of the array take as much memory as an entry of the map.
const placesPerEntry = 16

// newSparseShuffle returns a shuffle of which so many numbers will be taken.
func newSparseShuffle(n uint64, wanted int64) *sparseShuffle {
	s := &sparseShuffle{n: n, moved: map[uint64]uint64{}}
	if n <= items.MaxBytes && uint64(wanted) >= n/placesPerEntry {
		s.dense = make([]uint32, n)
	}
	return s
}

func (s *sparseShuffle) at(place uint64) uint64 {
	if s.dense != nil {
		return place ^ uint64(s.dense[place]) // so that untouched memory stands for numbers in their places
	}
	if v, ok := s.moved[place]; ok {
		return v
	}
	return place
}

// replace puts the number that is next in line at the place of one that was taken.
func (s *sparseShuffle) replace(place uint64) {
	next := s.at(s.taken)
	if s.dense != nil {
		s.dense[place] = uint32(place ^ next)
		return
	}
	s.moved[place] = next
	delete(s.moved, s.taken)
}

// fill puts the next numbers of the shuffle in dst, and returns how many it has put.
// It may be asked for n numbers in all.
func (s *sparseShuffle) fill(drawer *stream.Drawer, dst []uint64) (int, error) {
	for i := range dst {
		ahead, err := drawer.Draw(s.n - s.taken)
		if err != nil {
			return i, err
		}
		chosen := s.taken + ahead
		dst[i] = s.at(chosen)
		s.replace(chosen)
		s.taken++
	}
	return len(dst), nil
}
