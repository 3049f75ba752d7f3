package kernel

import "math/bits"

// A Pool holds a value that is uniform below its span, and so carries the
// fractions of a bit that a single digit cannot give.
type Pool struct{ Value, Span uint64 }

// MaxRanks is the most ranks that are pushed at once.
const MaxRanks = 1024

// Pools has a Pool for each head count of a word.
type Pools struct {
	byHeads [65]struct {
		Pool
		size uint64 // the number of words with that count
	}
	word, keep uint
	// What each of a batch of ranks spilt, and 64 less its length.
	runs, rooms [MaxRanks]uint64
}

// Reset empties the pools, for words of so many flips. keep is as for Push.
func (p *Pools) Reset(word, keep int) {
	p.word, p.keep = uint(word), uint(keep)
	for heads, size := range Binomials[word][:word+1] {
		p.byHeads[heads].Pool, p.byHeads[heads].size = Pool{0, 1}, size
	}
}

// Of returns the pool of a head count.
func (p *Pools) Of(heads int) *Pool { return &p.byHeads[heads].Pool }

// EmptyInto pushes each pool into rests, from the fewest heads on, and empties it.
func (p *Pools) EmptyInto(dst *Buffer, rests *Pool) {
	// Which pools are in use is random, so they are marked without a branch.
	var used uint64
	for heads := range p.byHeads[:p.word] {
		used |= (1 - p.byHeads[heads].Span) >> 63 << (heads & 63)
	}
	c := dst.open(64 * bits.OnesCount64(used))
	for ; used != 0; used &= used - 1 {
		pool := p.Of(bits.TrailingZeros64(used))
		c = c.put(rests.push(pool.Value, pool.Span, p.keep))
		*pool = Pool{0, 1}
	}
	dst.close(c)
}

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

// PushRanks pushes each of up to MaxRanks ranks into the pool of its head count.
func (t Tier) PushRanks(dst *Buffer, p *Pools, ranks []uint64, heads []byte) {
	runs := p.runs[:len(ranks)]
	rooms := p.rooms[:len(ranks)]
	heads = heads[:len(ranks)]
	if t.poolsFast(dst, p, ranks, heads) {
		return
	}
	// The writing comes last, or each load of a pool would wait for its stores.
	for i, rank := range ranks {
		pool := &p.byHeads[heads[i]]
		run, length := pool.push(rank, pool.size, p.keep)
		runs[i], rooms[i] = run, uint64(64-length)
	}
	c := dst.open(64 * len(ranks))
	for i, run := range runs {
		c = c.put(run, uint(64-rooms[i]))
	}
	dst.close(c)
}
