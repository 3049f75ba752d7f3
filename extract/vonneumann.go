package extract

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// VonNeumann returns the classic extractor: 10 gives 1, 01 gives 0, and equal
// pairs are dropped. Prime(2) gives the complement.
func VonNeumann() Method {
	return &builtin{"vonneumann", 2, func(tier kernel.Tier) Extractor { return newPairExtractor(tier, false) }}
}

// A pairExtractor keeps the first flip of each unequal pair, or its inverse.
type pairExtractor struct {
	tier   kernel.Tier
	invert bool
	next   int // the first pair not yet read
	tally  kernel.Tally
	lead   [1]byte
}

func newPairExtractor(tier kernel.Tier, invert bool) *pairExtractor {
	return &pairExtractor{tier: tier, invert: invert}
}

func (e *pairExtractor) Tally() *kernel.Tally { return &e.tally }

func (e *pairExtractor) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	out := buffer(dst)
	pairs := soFar.Len / 2
	start := e.next
	before := out.Len()
	if lead := min(-e.next&3, pairs-e.next); lead > 0 {
		// The last call stopped inside a byte.
		e.lead[0] = soFar.Data[e.next/4] << (e.next % 4 * 2)
		e.tier.VonNeumann(out, &e.tally, e.lead[:], lead, e.invert)
		e.next += lead
	}
	e.tally.Start(2 * e.next)
	e.tier.VonNeumann(out, &e.tally, soFar.Data[e.next/4:], pairs-e.next, e.invert)
	e.next = pairs
	return pairs - start - (out.Len() - before)
}

func (e *pairExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	dropped = e.Advance(dst, flips)
	e.next = 0
	return dropped
}
