package monitor

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Output has no bytes of its own, so a repeat may lie at any distance. Words are
// stored at every 64th bit, and looked up at those and at every 63rd. The two grids
// meet at every distance within 63 words, so a repeat of 520 bytes can be found anywhere,
// and one of 16 bytes where it starts at a word, as the blocks of a hash do. It is
// missed if later words have taken its slots, which grows rare as it grows longer.

const storedStep = 64

// mostWordSlotBits bounds the table of words, in which later ones replace earlier ones.
const mostWordSlotBits = 15

// A wordTable is the memory for finding a repeat in one piece of output.
type wordTable struct {
	slots []uint64 // a word's place plus 1, below the high half of the word
}

// testRepeats returns a finding if some bits come twice, and are too many for chance.
func (t *wordTable) testRepeats(output bitpack.Bits, alpha float64) *fit.Finding {
	const matchBits = 128 // that are compared
	last := output.Len - matchBits
	pairs := float64(output.Len) * float64(output.Len)
	if last <= 0 || math.Ldexp(pairs, -matchBits) > alpha {
		return nil
	}
	slotBits := min(bits.Len(uint(last/64))+1, mostWordSlotBits)
	t.slots = append(t.slots[:0], make([]uint64, 1<<slotBits)...)
	for _, step := range [...]int{storedStep, storedStep - 1} {
		for at := 0; at <= last; at += step {
			var other int
			at, other = t.nextLike(output.Data, at, last, step)
			if at <= last && kernel.Peek(output.Data, at) == kernel.Peek(output.Data, other) && kernel.Peek(output.Data, at+64) == kernel.Peek(output.Data, other+64) {
				return &fit.Finding{Kind: fit.Output, Text: fmt.Sprintf("the output repeats itself after %d bits", max(at-other, other-at))}
			}
		}
	}
	return nil
}

// nextLike returns the first place on a grid, from at on, whose word starts like a stored
// one from another place, and that place. If there is none, it returns one beyond last.
func (t *wordTable) nextLike(data []byte, at, last, step int) (_, other int) {
	const placeMask = 1<<32 - 1
	slots, mask := t.slots, uint64(len(t.slots)-1)
	for ; at <= last; at += step {
		word := binary.BigEndian.Uint64(data[at>>3:]) << (at & 7) // of which 57 bits are whole
		slot := &slots[word>>7*0x9e3779b97f4a7c15>>(64-mostWordSlotBits)&mask]
		entry := *slot
		if step == storedStep {
			*slot = word&^placeMask | uint64(at+1)
		}
		if other := int(entry&placeMask) - 1; entry^word <= placeMask && other >= 0 && other != at {
			return at, other
		}
	}
	return at, 0
}
