package stream

import (
	"errors"
	"math/bits"
)

// ErrUrnEmpty reports a draw from an [Urn] that has no item left.
var ErrUrnEmpty = errors.New("stream: every item with a weight above 0 has been drawn")

// An Urn holds the items of some [Weights] that have not been drawn from it yet, as for a raffle.
type Urn struct {
	weights *Weights
	// sums is a Fenwick tree. Entry i, from 1, has the weight that is left in the i&-i items up to item i-1.
	sums  []uint64
	total uint64
	left  int // items with a weight
}

// NewUrn returns one that holds every item, in linear time and memory.
func (w *Weights) NewUrn() *Urn {
	u := &Urn{weights: w, sums: make([]uint64, len(w.items)+1), total: w.total, left: w.possible}
	for i := 1; i < len(u.sums); i++ {
		last := w.items[i-1]
		u.sums[i] = last.start + last.weight - w.items[i-i&-i].start
	}
	return u
}

// find returns the item that has a place below the total, and the offset of that place within it.
func (u *Urn) find(place uint64) (item int, offset uint64) {
	for step := 1 << (bits.Len(uint(len(u.sums))) - 1); step > 0; step /= 2 {
		if item+step < len(u.sums) && u.sums[item+step] <= place {
			item += step
			place -= u.sums[item]
		}
	}
	return item, place
}

func (u *Urn) remove(item int, weight uint64) {
	for i := item + 1; i < len(u.sums); i += i & -i {
		u.sums[i] -= weight
	}
	u.total -= weight
	u.left--
}

// DrawFrom takes an item out of an urn, with a chance that is its share of the weight left
// there. The last one needs no input. The error is [ErrUrnEmpty], or as for [Drawer.Fill].
func (d *Drawer) DrawFrom(u *Urn) (uint64, error) {
	switch {
	case d.reader == nil:
		return 0, errZeroValue
	case u == nil || u.left == 0:
		return 0, ErrUrnEmpty
	case u.left == 1:
		item, _ := u.find(0)
		u.remove(item, u.total)
		return uint64(item), nil
	}
	place, err := d.drawPlace(u.total)
	if err != nil {
		return 0, err
	}
	item, offset := u.find(place)
	weight := u.weights.items[item].weight
	d.recycler.putBack(offset, weight)
	u.remove(item, weight)
	return uint64(item), nil
}
