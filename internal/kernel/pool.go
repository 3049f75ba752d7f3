package kernel

import "math/bits"

// A Pool holds a value that is uniform below its span, and so carries the
// fractions of a bit that a single digit cannot give.
type Pool struct{ Value, Span uint64 }

// Pools has a Pool for each head count of a word.
type Pools struct {
	byHeads [65]struct {
		Pool
		size uint64 // the number of words with that count
	}
	keep  uint
	rooms [256]uint64 // 64 less the number of bits that each of a run of ranks spilt
}

// Reset empties the pools, for words of so many flips. keep is as for Push.
func (p *Pools) Reset(word, keep int) {
	p.keep = uint(keep)
	for heads, size := range Binomials[word][:word+1] {
		p.byHeads[heads].Pool, p.byHeads[heads].size = Pool{0, 1}, size
	}
}

// Of returns the pool of a head count.
func (p *Pools) Of(heads int) *Pool { return &p.byHeads[heads].Pool }

// Push merges in a digit that is uniform below base, which is at most 2^63,
// and appends the low bits that make the span longer than keep bits.
func (p *Pool) Push(dst *Buffer, digit, base uint64, keep int) {
	c := dst.open(64)
	dst.close(c.put(p.push(digit, base, uint(keep))))
}

func (p *Pool) push(digit, base uint64, keep uint) (run uint64, n uint) {
	spanHigh, span := bits.Mul64(p.Span, base)
	high, low := bits.Mul64(p.Value, base)
	low, carry := bits.Add64(low, digit, 0)
	n = uint(bits.Len64(spanHigh<<(-keep&63)|span>>(keep&63))) & 63
	// With no spill both high words are zero, so their shift does not matter.
	span = span>>n | spanHigh<<(-n&63)
	value := low>>n | (high+carry)<<(-n&63)
	if value == span {
		// The value lies in the last, incomplete run of 2^n, where its low bits are not fair.
		*p = Pool{0, 1}
		return 0, 0
	}
	*p = Pool{value, span}
	return low << 1 << (63 - n), n
}

// PushRanks pushes each rank into the pool of its head count, and clobbers ranks.
func (t Tier) PushRanks(dst *Buffer, p *Pools, ranks []uint64, heads []byte) {
	done := t.poolsFast(dst, p, ranks, heads)
	ranks, heads = ranks[done:], heads[done:len(ranks)]
	// The writing comes last, or each load of a pool would wait for its stores.
	for len(ranks) > 0 {
		n := min(len(ranks), len(p.rooms))
		for i, rank := range ranks[:n] {
			pool := &p.byHeads[heads[i]]
			run, length := pool.push(rank, pool.size, p.keep)
			ranks[i], p.rooms[i] = run, uint64(64-length)
		}
		c := dst.open(64 * n)
		for i, run := range ranks[:n] {
			c = c.put(run, uint(64-p.rooms[i]))
		}
		dst.close(c)
		ranks, heads = ranks[n:], heads[n:]
	}
}
