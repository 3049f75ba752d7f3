package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
)

// A hasher makes a hashing method for each input, as its blocks depend on the width.
type hasher struct {
	name    string
	hashing extract.Hashing // as the flags give it, with no width
	widest  int             // that an input may turn out to be
	seed    *seedFile
	latest  *extract.Hash
}

// newHasher refuses what no input could mend, and makes the method for the narrowest
// one. A width that is not 0 is that of every input.
func newHasher(name string, flags *hashingFlags, all *inputs, width int) (*hasher, error) {
	seed, err := openSeed(flags.seedFile, all)
	if err != nil {
		return nil, err
	}
	hashing := extract.Hashing{MinEntropy: all.flags.minEntropy.value, Block: int(flags.block.value), Epsilon: flags.epsilon.value}
	h := &hasher{name: name, hashing: hashing, widest: width, seed: seed}
	narrowest := width
	if width == 0 {
		narrowest = int(math.Ceil(hashing.MinEntropy))
		h.widest = extract.MaxWidth
	}
	return h, h.fit(narrowest)
}

// isSeeded reports a Toeplitz method, which has a seed, a block size and a proven error.
func (h *hasher) isSeeded() bool { return h.name != digestMethod }

// fit makes latest the method for samples of a width.
func (h *hasher) fit(width int) error {
	if h.latest != nil && h.latest.Hashing().Width == width {
		return nil
	}
	hashing := h.hashing
	hashing.Width = width
	method, err := hashingMethods[h.name](hashing, h.seed.fromStart())
	if err != nil {
		return h.explain(err, width)
	}
	h.latest = method
	return nil
}

// explain adds a hint to the reason why there is no method for a width.
func (h *hasher) explain(err error, width int) error {
	if readErr := h.seed.readErr(); readErr != nil {
		return readErr
	}
	if seed, ok := errors.AsType[*extract.SeedError](err); ok {
		// The new seed must serve whatever width the input has.
		return h.seed.refuse(seed.Fault, (seed.Bytes+1)*h.widest/width)
	}
	var hint string
	switch {
	case h.hashing.MinEntropy > float64(width):
		hint = "lower --min-entropy, or state the samples' --width"
	case h.hashing.Block != 0:
		hint = "leave out --block, for a size that suits --min-entropy"
	case h.isSeeded():
		hint = "try -m sha256, whose blocks are shorter"
	default:
		hint = "a source so poor is as good as dead; check the device, and the figure with fairbits assess"
	}
	return ui.Usage(ui.ErrorText(err), hint)
}

// yieldHint says why a short input gave too little.
func (h *hasher) yieldHint() string {
	// A block that gives no more than a digest does is not worth shortening.
	const digestBits = 256
	hashing := h.latest.Hashing()
	hint := fmt.Sprintf("give more input: each whole block of %s in a file gives %s",
		ui.Counted(int64(hashing.Block), phrase.Noun(hashing.Width)), ui.Counted(int64(hashing.Output), "bit"))
	if h.isSeeded() && hashing.Output > digestBits {
		hint += "; a lower --block needs less"
	}
	return hint
}

// guarantee returns what so many bits of output are worth, and warns if that is nothing.
func (h *hasher) guarantee(usedBits int64, report *ui.Reporter) *render.Guarantee {
	hashing := h.latest.Hashing()
	blockBits := int64(hashing.Output)
	blocks := (usedBits + blockBits - 1) / blockBits
	if !h.isSeeded() {
		return render.ComputationalGuarantee(hashing, blocks)
	}
	totalError := min(float64(blocks)*hashing.Epsilon, 1)
	if totalError == 1 {
		report.Warn(fmt.Sprintf("the errors of %s add up to 1 or more, which promises nothing; lower --epsilon", ui.Counted(blocks, "block")))
	}
	return render.StatisticalGuarantee(hashing, blocks, totalError)
}
