package monitor

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Output has no bytes of its own, so a repeat may lie at any distance. Words are
// stored at every 64th bit, and looked up at those and at every 63rd. The two grids
// meet at every distance within 63 words, so a repeat of 520 bytes is found anywhere,
// and one of 16 bytes where it starts at a word, as the blocks of a hash do.

// mostWordSlotBits bounds the table of words, in which later ones replace earlier ones.
const mostWordSlotBits = 15

// A wordTable is the memory for finding a repeat in one piece of output.
type wordTable struct {
	slots []uint64 // a word's place plus 1, below the high half of the word
}

// testRepeats returns a finding if some bits come twice, and are too many for chance.
func (t *wordTable) testRepeats(output bitpack.Bits, alpha float64) *fit.Finding {
	const matchBits = 128 // that are compared
	const placeMask = 1<<32 - 1
	last := output.Len - matchBits
	pairs := float64(output.Len) * float64(output.Len)
	if last <= 0 || math.Ldexp(pairs, -matchBits) > alpha {
		return nil
	}
	slotBits := min(bits.Len(uint(last/64))+1, mostWordSlotBits)
	t.slots = append(t.slots[:0], make([]uint64, 1<<slotBits)...)
	slots, data := t.slots, output.Data
	slotOf := func(word uint64) *uint64 { return &slots[word*0x9e3779b97f4a7c15>>(-slotBits&63)] }
	confirm := func(entry uint64, at int) *fit.Finding {
		other := int(entry&placeMask) - 1
		if other < 0 || other == at || kernel.Peek(data, at) != kernel.Peek(data, other) || kernel.Peek(data, at+64) != kernel.Peek(data, other+64) {
			return nil
		}
		return &fit.Finding{Kind: fit.Output, Text: fmt.Sprintf("the output repeats itself after %d bits", max(at-other, other-at))}
	}

	for _, step := range [...]int{64, 63} {
		for at := 0; at <= last; at += step {
			word := kernel.Peek(data, at)
			slot := slotOf(word)
			if *slot^word <= placeMask {
				if f := confirm(*slot, at); f != nil {
					return f
				}
			}
			if step == 64 {
				*slot = word&^placeMask | uint64(at+1)
			}
		}
	}
	return nil
}
