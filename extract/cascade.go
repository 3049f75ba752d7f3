package extract

import (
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
		e := &cascadeExtractor{cascadeShape: shape, tier: tier, levels: make([]cascadeLevel, shape.depth+1)}
		for depth := range shape.depth {
			e.levels[depth].splitter = splitter{tier: tier, visit: func(flips bitpack.Bits) { e.level(flips, depth+1) }}
		}
		return e
	}}
}

// A cascadeExtractor has a pool for each head count. One pool fed in input
// order would be biased: how many bits it gives would depend on the order of
// the counts, and that order is output too. docs/exactness.md has the argument.
type cascadeExtractor struct {
	cascadeShape
	tier   kernel.Tier
	out    *kernel.Buffer
	pools  kernel.Pools
	rests  kernel.Pool // for the short word that ends each sequence
	ranks  [batchWords]uint64
	levels []cascadeLevel
}

type cascadeLevel struct {
	heads    []byte
	splitter splitter
}

func (e *cascadeExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.out, e.rests = buffer(dst), kernel.Pool{Span: 1}
	usesPools := flips.Len >= e.word
	if usesPools {
		e.pools.Reset(e.word, e.keep)
	}
	e.level(flips, 0)
	for heads := 1; heads < e.word && usesPools; heads++ {
		if pool := e.pools.Of(heads); pool.Span > 1 {
			e.rests.Push(e.out, pool.Value, pool.Span, e.keep)
		}
	}
	e.out.PutUniform(e.rests.Value, e.rests.Span)
	e.out = nil
	return 0
}

func (e *cascadeExtractor) level(flips bitpack.Bits, depth int) {
	level, words := &e.levels[depth], flips.Len/e.word
	level.heads = sized(level.heads, words+kernel.StepBytes) // room for the transposition to take whole steps
	for at := 0; at < words; at += batchWords {
		ranks, heads := e.ranks[:min(words-at, batchWords)], level.heads[at:]
		e.tier.TreeRanks(ranks, heads, flips.Data, at*e.word, e.word)
		e.tier.PushRanks(e.out, &e.pools, ranks, heads)
	}
	if rank, size := rankOfRest(flips, e.word); size > 1 {
		e.rests.Push(e.out, rank, size, e.keep)
	}
	if depth == e.depth || words < 2 {
		return
	}
	// Only the low bits of a count are taken. That equates all heads with all
	// tails, which is harmless, as neither has any rank to give.
	width := bits.Len(uint(e.word - 1))
	e.tier.Columns(level.splitter.prepare(width, words), level.heads, 8-width, 8, words)
	level.splitter.split(words, 0, 0)
}
