package cli

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source"
)

// A hasher makes a hashing method for each input, as its blocks depend on the width.
type hasher struct {
	name    string
	hashing extract.Hashing // as the flags give it, with no width
	widest  int             // that an input may turn out to be
	seed    *seedFile
	latest  *extract.Hash
}

// newHasher refuses what no input could mend, and makes the method for the narrowest one.
func (f *hashingFlags) newHasher(name string, all *inputs) (_ *hasher, err error) {
	h := &hasher{name: name, hashing: extract.Hashing{
		MinEntropy: all.flags.minEntropy.value, Block: int(f.block.value), Epsilon: f.epsilon.value,
	}}
	width, err := all.fixedWidth()
	if err != nil {
		return nil, err
	}
	if h.widest = width; width == 0 {
		width, h.widest = int(math.Ceil(h.hashing.MinEntropy)), extract.MaxWidth
	}
	if h.seed, err = all.openSeed(f.seedFile); err != nil {
		return nil, err
	}
	return h, h.fit(width)
}

// fixedWidth returns the width that the flags give every input, or 0. That of typed
// rolls must be fixed, or it would change with the highest roll of each batch.
func (all *inputs) fixedWidth() (int, error) {
	width, k := int(all.flags.width.value), all.keyboard
	switch {
	case k == nil || width != 0:
		return width, nil
	case k.notation.named == typedFlips:
		return 1, nil
	case k.notation.sides == 0:
		return 0, usageError("hashing must know what will be typed", "add --sides 6 for a die of 6 sides, or --from bits for a coin")
	}
	k.notation.width = bits.Len(uint(k.notation.sides))
	all.options = append(all.options, source.WithWidth(k.notation.width))
	return k.notation.width, nil
}

// fit makes latest the method for samples of a width.
func (h *hasher) fit(width int) error {
	if h.latest != nil && h.latest.Hashing().Width == width {
		return nil
	}
	hashing := h.hashing
	hashing.Width = width
	method, err := hashingMethods[h.name](hashing, h.seed.fromStart())
	if err == nil {
		h.latest = method
		return nil
	}
	f := asUsage(err)
	switch seed, isSeed := errors.AsType[*extract.SeedError](err); {
	case h.seed.err != nil:
		return h.seed.err
	case isSeed:
		// The new seed must serve whatever width the input has.
		return h.seed.refuse(seed.Fault, (seed.Bytes+1)*h.widest/width)
	case hashing.MinEntropy > float64(width):
		f.hints = []string{"lower --min-entropy, or state the samples' --width"}
	case hashing.Block != 0:
		f.hints = []string{"leave out --block, for a size that suits --min-entropy"}
	case h.name != digestMethod:
		f.hints = []string{"try -m sha256, whose blocks are shorter"}
	default:
		f.hints = []string{"a source so poor is as good as dead; check the device, and the figure with fairbits assess"}
	}
	return f
}

// lackHint says why a short input gave too little.
func (h *hasher) lackHint() string {
	hashing := h.latest.Hashing()
	hint := fmt.Sprintf("give more input: each whole block of %s in a file gives %s",
		counted(int64(hashing.Block), phrase.Noun(hashing.Width)), counted(int64(hashing.Output), "bit"))
	if h.name != digestMethod && hashing.Output > 256 {
		hint += "; a lower --block needs less"
	}
	return hint
}
