package extract

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// wordFlips is the length of the words that Elias and Cascade rank.
const wordFlips = 64

// Elias returns Elias's method on words of 64 flips. All words with the same
// number of heads are equally likely, so a word's rank among them is uniform.
// The bias needs to hold still only within a word.
func Elias() Method { return elias(wordFlips) }

func elias(word int) Method {
	return &builtin{"elias", 2, func(tier kernel.Tier) Extractor { return &eliasExtractor{tier: tier, word: word} }}
}

// batchWords is how many words are ranked before their ranks are used.
const batchWords = kernel.MaxRanks

type eliasExtractor struct {
	tier  kernel.Tier
	word  int
	next  int // the first word not yet ranked
	ranks [batchWords]uint64
	heads [batchWords]byte
}

func (e *eliasExtractor) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	for words := soFar.Len / e.word; e.next < words; {
		ranks := e.ranks[:min(words-e.next, batchWords)]
		e.tier.Ranks(ranks, e.heads[:], soFar.Data, e.next*e.word, e.word)
		e.tier.PutRanks(buffer(dst), ranks, e.heads[:], &kernel.Binomials[e.word])
		e.next += len(ranks)
	}
	return 0
}

func (e *eliasExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.Advance(dst, flips)
	buffer(dst).PutUniform(rankOfRest(flips, e.word))
	e.next = 0
	return 0
}

// rankOfRest ranks the flips after the last whole word, among size possibilities.
func rankOfRest(flips bitpack.Bits, word int) (rank, size uint64) {
	n := flips.Len % word
	rest := flips.Uint(flips.Len-n, n)
	return kernel.Rank(rest), kernel.Binomials[n][bits.OnesCount64(rest)]
}
