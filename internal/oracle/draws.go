package oracle

import "math/big"

// A3 returns Lei's draws below the product of the ascending factors, and the
// number of flips up to the end of each.
func A3(flips Flips, factors ...int) (draws []uint64, ends []int) {
	for at := 0; ; {
		var value uint64
		for _, p := range factors {
			for ; at+p <= len(flips) && !Mixed(flips[at:at+p]); at += p {
			}
			if at+p > len(flips) {
				return draws, ends
			}
			value, at = value*uint64(p)+RankSum(flips[at:at+p]), at+p
		}
		draws, ends = append(draws, value), append(ends, at)
	}
}

// A Recycler makes recycled draws from fair bits.
type Recycler struct {
	fair        Flips
	value, span *big.Int
}

// NewRecycler returns a Recycler that has drawn nothing.
func NewRecycler(fair Flips) *Recycler { return &Recycler{fair, large(0), large(1)} }

// Continue gives the Recycler new bits, in place of those that it has not read.
func (r *Recycler) Continue(fair Flips) { r.fair = fair }

// Draw returns the next draw below n, or nil if the input has run out.
func (r *Recycler) Draw(n *big.Int) *big.Int {
	if n.Cmp(large(1)) == 0 {
		return large(0)
	}
	for {
		for ; r.span.BitLen() < n.BitLen()+16 && len(r.fair) > 0; r.fair = r.fair[1:] {
			r.value.Lsh(r.value, 1).Add(r.value, large(uint64(r.fair[0])))
			r.span.Lsh(r.span, 1)
		}
		if r.span.Cmp(n) < 0 {
			return nil
		}
		drawn, excess := new(big.Int), new(big.Int)
		r.value.DivMod(r.value, n, drawn)
		r.span.DivMod(r.span, n, excess)
		if r.value.Cmp(r.span) != 0 {
			return drawn
		}
		r.value, r.span = drawn, excess
	}
}

// Recycled returns the draws from fair bits, the ith below ranges[i%len(ranges)].
func Recycled(fair Flips, ranges ...uint64) (draws []uint64) {
	for r := NewRecycler(fair); ; {
		drawn := r.Draw(large(ranges[len(draws)%len(ranges)]))
		if drawn == nil {
			return draws
		}
		draws = append(draws, drawn.Uint64())
	}
}

// Shuffle returns the next order of 0 to n-1, or as much of its start as the input gives.
func (r *Recycler) Shuffle(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order[:r.Settle(order)]
}

// Settle shuffles order from its start, and returns how many places the input settled.
func (r *Recycler) Settle(order []int) int {
	for i := range order {
		ahead := r.Draw(large(uint64(len(order) - i)))
		if ahead == nil {
			return i
		}
		j := i + int(ahead.Int64())
		order[i], order[j] = order[j], order[i]
	}
	return len(order)
}
