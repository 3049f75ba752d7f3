package cli

import "github.com/fairbits/fairbits/stream"

// A sparseShuffle is a Fisher-Yates shuffle of the numbers below n, in the order that
// stream.Drawer.Shuffle would give them. It stores only those that have moved, so
// n may be huge.
type sparseShuffle struct {
	n     uint64
	taken uint64
	moved map[uint64]uint64 // by place
}

func newSparseShuffle(n uint64) *sparseShuffle {
	return &sparseShuffle{n: n, moved: map[uint64]uint64{}}
}

func (s *sparseShuffle) at(place uint64) uint64 {
	if v, ok := s.moved[place]; ok {
		return v
	}
	return place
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
		s.moved[chosen] = s.at(s.taken)
		delete(s.moved, s.taken)
		s.taken++
	}
	return len(dst), nil
}
