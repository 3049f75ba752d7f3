package cli

import "github.com/fairbits/fairbits/stream"

// A deck deals the numbers below n, none twice, in the order that
// stream.Drawer.Shuffle would give them. It stores only those that have moved, so
// n may be huge.
type deck struct {
	dealt uint64
	moved map[uint64]uint64 // by place
}

func (k *deck) at(place uint64) uint64 {
	if v, ok := k.moved[place]; ok {
		return v
	}
	return place
}

// deal is as drawer.Fill, and may be asked for n numbers in all.
func (k *deck) deal(drawer *stream.Drawer, dst []uint64, n uint64) (int, error) {
	if k.moved == nil {
		k.moved = map[uint64]uint64{}
	}
	for i := range dst {
		ahead, err := drawer.Draw(n - k.dealt)
		if err != nil {
			return i, err
		}
		dst[i] = k.at(k.dealt + ahead)
		k.moved[k.dealt+ahead] = k.at(k.dealt)
		delete(k.moved, k.dealt)
		k.dealt++
	}
	return len(dst), nil
}
