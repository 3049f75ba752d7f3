package oracle

import "math/bits"

// A Pool is a value that is uniform below Span.
type Pool struct{ Value, Span uint64 }

// Push merges in a digit, and returns the bits that spill.
func (p *Pool) Push(digit, base uint64, keep int) Flips {
	value, span := large(p.Value), large(p.Span)
	value.Mul(value, large(base)).Add(value, large(digit))
	span.Mul(span, large(base))
	spill := max(0, span.BitLen()-keep)
	var out Flips
	for i := spill - 1; i >= 0; i-- {
		out = append(out, byte(value.Bit(i)))
	}
	*p = Pool{value.Rsh(value, uint(spill)).Uint64(), span.Rsh(span, uint(spill)).Uint64()}
	if p.Value == p.Span {
		*p = Pool{0, 1}
		return nil
	}
	return out
}

// TreeRank is Rank in cascade's order: by the heads of the first half, then by
// each half in the same order.
func TreeRank(word Flips) (rank, size uint64) {
	half, heads := len(word)/2, Heads(word)
	if half == 0 {
		return 0, 1
	}
	for fewer := range Heads(word[:half]) {
		rank += choose[half][fewer] * choose[half][heads-fewer]
	}
	first, _ := TreeRank(word[:half])
	second, seconds := TreeRank(word[half:])
	return rank + first*seconds + second, choose[len(word)][heads]
}

// Cascade is the method of that name, with a pool for each head count.
func Cascade(size, depth, keep int) Method {
	return CascadeWith(size, depth, keep, func(heads int) int { return heads })
}

// CascadeWith lets a test choose the pool of each head count, wrongly too.
func CascadeWith(size, depth, keep int, poolOf func(heads int) int) Method {
	return func(flips Flips) (out Flips) {
		pools, rests := make([]Pool, size+1), Pool{0, 1}
		for i := range pools {
			pools[i].Span = 1
		}
		var level func(flips Flips, depth int)
		level = func(flips Flips, depth int) {
			var counts []int
			for _, word := range blocks(flips, size) {
				rank, base := TreeRank(word)
				out = append(out, pools[poolOf(Heads(word))].Push(rank, base, keep)...)
				counts = append(counts, Heads(word)%size)
			}
			rank, base := Rank(flips[len(counts)*size:])
			out = append(out, rests.Push(rank, base, keep)...)
			if depth > 0 {
				for _, plane := range planes(counts, bits.Len(uint(size-1))) {
					level(plane, depth-1)
				}
			}
		}
		level(flips, depth)
		for _, pool := range pools {
			out = append(out, rests.Push(pool.Value, pool.Span, keep)...)
		}
		return append(out, uniformBits(rests.Value, rests.Span)...)
	}
}
