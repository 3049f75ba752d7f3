package extract

import (
	"math/bits"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Peres returns von Neumann's method iterated, to full depth, on what it
// discards: whether each pair differs, and the values of the equal pairs. The
// bias must hold still over the whole sequence.
func Peres() Method {
	return &builtin{"peres", 2, func(tier kernel.Tier) Extractor {
		return &peresExtractor{tier: tier, scratch: new(kernel.Pairs), tails: peresTails()}
	}}
}

// shortFlips is the length up to which a sequence's whole output is looked up.
const shortFlips = 10

// A peresTail is the output of a short sequence, which never has more bits than flips.
type peresTail struct {
	out    uint16
	length uint8
}

// peresTails is indexed by a sequence with a 1 before it, which marks its length.
var peresTails = sync.OnceValue(func() *[2 << shortFlips]peresTail {
	tails := new([2 << shortFlips]peresTail)
	for marked := 4; marked < len(tails); marked++ {
		var t peresTail
		differ, equal := 1, 1
		for shift := bits.Len(uint(marked)) - 3; shift >= 0; shift -= 2 {
			a, b := marked>>(shift+1)&1, marked>>shift&1
			differ = differ<<1 | (a ^ b)
			if a == b {
				equal = equal<<1 | a
			} else {
				t = peresTail{t.out<<1 | uint16(a), t.length + 1}
			}
		}
		for _, rest := range []peresTail{tails[differ], tails[equal]} {
			t = peresTail{t.out<<rest.length | rest.out, t.length + rest.length}
		}
		tails[marked] = t
	}
	return tails
})

type peresExtractor struct {
	tier    kernel.Tier
	tails   *[2 << shortFlips]peresTail
	scratch *kernel.Pairs
	// Each level halves the length, so there are fewer levels than an int has bits.
	levels [bits.UintSize]struct {
		differ []byte
		equal  kernel.Buffer
	}
}

func (e *peresExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.long(buffer(dst), flips.Data, flips.Len, 0)
	return 0
}

func (e *peresExtractor) long(out *kernel.Buffer, flips []byte, n, depth int) {
	if n <= 64 {
		out.Put(e.word(kernel.Peek(flips, 0)>>(64-n), n))
		return
	}
	level := &e.levels[depth]
	pairs := n / 2
	before := out.Len()
	level.differ = sized(level.differ, pairs/8+kernel.StepBytes)
	level.equal.Truncate(0)
	level.equal.Grow(pairs)
	e.tier.PeresStep(out, &level.equal, e.scratch, level.differ, flips, pairs)
	// With no unequal pair the differences are constant, and give nothing at any depth.
	if out.Len() > before {
		e.long(out, level.differ, pairs, depth+1)
	}
	e.long(out, level.equal.Padded(), level.equal.Len(), depth+1)
}

// word returns the output for the low n flips of w, whose other bits are zero.
func (e *peresExtractor) word(w uint64, n int) (out uint64, length int) {
	if n <= shortFlips {
		t := e.tails[(1<<(n&63)|w)%uint64(len(e.tails))]
		return uint64(t.out), int(t.length)
	}
	if w == 0 {
		return 0, 0
	}
	out, differ, equal := e.tier.PeresWord(w >> (n & 1))
	pairs, unequal := n/2, bits.OnesCount64(differ)
	fromDiffer, n1 := e.word(differ, pairs)
	fromEqual, n2 := e.word(equal, pairs-unequal)
	return (out<<(n1&63)|fromDiffer)<<(n2&63) | fromEqual, unequal + n1 + n2
}
