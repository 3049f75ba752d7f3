package extract

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Cascade returns the method with the highest yield. It ranks words as [Elias]
// does, and recovers the two things that Elias loses: pools keep the fraction
// of a bit left by each rank, and the words' head counts are extracted in turn.
// The bias must hold still over the whole sequence.
func Cascade() Method { return cascade(cascadeShape{word: wordFlips, depth: 2, keep: 32}) }

// cascadeShape holds the sizes that tests shrink in order to enumerate.
type cascadeShape struct {
	word  int // flips in a word, a power of two
	depth int // how many times head counts are extracted in turn
	keep  int // bits of span that a pool holds back
}

func cascade(shape cascadeShape) Method {
	return &builtin{"cascade", 2, func(tier kernel.Tier) Extractor {
		e := &cascadeExtractor{cascadeShape: shape, tier: tier}
		e.pools.Reset(shape.word, shape.keep)
		for depth := range shape.depth + 1 {
			e.heads = append(e.heads, newByteSplitter(tier,
				func(flips bitpack.Bits) { e.level(flips, depth+1) },
				func(flips uint64, n int) { e.levelOfWord(flips, n, depth+1) }))
		}
		return e
	}}
}

// A cascadeExtractor has a pool for each head count. One pool fed in input
// order would be biased: how many bits it gives would depend on the order of
// the counts, and that order is output too. docs/exactness.md has the argument.
type cascadeExtractor struct {
	cascadeShape
	tier  kernel.Tier
	out   *kernel.Buffer
	pools kernel.Pools
	rests kernel.Pool // for the short word that ends each sequence
	ranks [batchWords]uint64
	short [8]byte
	heads []*byteSplitter // the head counts of each depth
}

func (e *cascadeExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.out, e.rests = buffer(dst), kernel.Pool{Span: 1}
	e.level(flips, 0)
	if flips.Len >= e.word {
		e.pools.EmptyInto(e.out, &e.rests)
	}
	e.out.PutUniform(e.rests.Value, e.rests.Span)
	e.out = nil
	return 0
}

func (e *cascadeExtractor) level(flips bitpack.Bits, depth int) {
	width := bits.TrailingZeros(uint(e.word))
	words := flips.Len >> width
	if words > 0 {
		heads := e.heads[depth].prepare(words)
		for at := 0; at < words; at += batchWords {
			ranks := e.ranks[:min(words-at, batchWords)]
			e.tier.TreeRanks(ranks, heads[at:], flips.Data, at*e.word, e.word)
			e.tier.PushRanks(e.out, &e.pools, ranks, heads[at:])
		}
	}
	rest := flips.Len - words*e.word
	e.pushRest(flips.Uint(words*e.word, rest), rest)
	if depth < e.depth && words >= 2 {
		// Only the low bits of a count are taken. That equates all heads with all
		// tails, which is harmless, as neither has any rank to give.
		e.heads[depth].split(words, width)
	}
}

// levelOfWord is level for the low n flips of a word. Most sequences are that short.
func (e *cascadeExtractor) levelOfWord(flips uint64, n, depth int) {
	if n < e.word {
		e.pushRest(flips, n)
		return
	}
	// A level has read all of its flips before it starts the next, so they share this.
	binary.BigEndian.PutUint64(e.short[:], flips<<(64-n))
	e.level(bitpack.Bits{Data: e.short[:], Len: n}, depth)
}

func (e *cascadeExtractor) pushRest(flips uint64, n int) {
	if size := kernel.Binomials[n][bits.OnesCount64(flips)]; size > 1 {
		e.rests.Push(e.out, kernel.Rank(flips), size, e.keep)
	}
}
