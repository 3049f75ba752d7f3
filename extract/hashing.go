package extract

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// MaxBlockBits is the most input that a hashing method takes in one block.
const MaxBlockBits = 1 << 28

// Hashing says what a hashing method may assume of its source, and how it cuts it
// up. Usually MinEntropy and Width are all that is set.
//
// To match another tool, set Block and Output. MinEntropy may then be zero, and
// it is up to you that the output is short enough.
type Hashing struct {
	// MinEntropy is the bits of min-entropy that the source holds for each sample
	// of a block, given the blocks before. It is at most Width. It counts as the
	// shortest decimal that stands for it, so 0.1 is exactly a tenth.
	MinEntropy float64
	// Width is the number of bits in a sample. Zero means 1.
	Width int
	// Block is the number of samples that are hashed together. Zero means the
	// method's default.
	Block int
	// Output is the number of bits that a block gives. Zero means the most that
	// MinEntropy allows, and more than that is an error.
	Output int
	// Epsilon is how far from uniform the output of a Toeplitz block may be, in
	// statistical distance. It is below 1, and zero means [DefaultEpsilon].
	Epsilon float64
}

// A Hash is a [Method] that compresses blocks of samples. It needs no model, only
// a bound on their min-entropy, and its output is close to uniform but not exact.
// Blocks follow each other from the start of the input, and a last short one is dropped.
//
// A Hash gives output that looks fine from any input, even a constant one. Put
// the health tests of package source in front of it, and turn on the check of
// package stream.
type Hash struct {
	name    string
	hashing Hashing
	start   func() blockHasher
}

// Name returns "sha256", "toeplitz" or "toeplitz:modified".
func (h *Hash) Name() string { return h.name }

// Hashing returns the method's parameters, with the defaults filled in. Epsilon
// is zero where the method promises none.
func (h *Hash) Hashing() Hashing { return h.hashing }

// NewExtractor implements [Method].
func (h *Hash) NewExtractor() Extractor {
	return &hashExtractor{blockBits: h.hashing.blockBits(), hasher: h.start()}
}

// A blockHasher appends the hash of a block, which starts at the start of a byte.
// The bits after it in its last byte are 0.
type blockHasher interface {
	Hash(dst *kernel.Buffer, block []byte)
}

type hashExtractor struct {
	blockBits int
	hasher    blockHasher
	aligned   []byte // a copy of a block that is not whole bytes
}

func (e *hashExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	n := e.blockBits
	for at := 0; at <= flips.Len-n; at += n {
		if n%8 == 0 {
			e.hasher.Hash(buffer(dst), flips.Data[at/8:][:n/8])
			continue
		}
		e.aligned = sized(e.aligned, kernel.Bytes(n))
		kernel.Active().Copy(e.aligned, 0, flips.Data, at, n)
		e.hasher.Hash(buffer(dst), e.aligned)
	}
	return 0
}

// checkModel refuses a model that would split the samples, since its parts need
// not hold their share of the min-entropy.
func (h Hashing) checkModel(name string, model Model) error {
	switch {
	case model.Order > 0 || model.Lanes > 1:
		return fmt.Errorf("extract: %s hashes the samples as they come, and has no order or lanes; leave those out", name)
	case model.Width != 0 && model.Width != h.Width:
		return fmt.Errorf("extract: %s was made for samples of width %d, not %d; set Hashing.Width, and state MinEntropy for such a sample", name, h.Width, model.Width)
	}
	return nil
}

func (h Hashing) blockBits() int { return h.Block * h.Width }

// A margin is the rule by which a method sizes its blocks. Sizes are worked out
// in fractions, so that no rounding moves one by a bit.
type margin struct {
	bits       *big.Rat // of a block's entropy, that are not output
	mostOutput int
	block      func(entropy *big.Rat) *big.Int // the default, for the entropy of a sample
}

// resolve checks h, and fills in its Width, Block and Output.
func (h Hashing) resolve(m margin) (Hashing, error) {
	if err := (Model{Width: h.Width}).Validate(); err != nil {
		return h, err
	}
	h.Width = max(h.Width, 1)
	mostSamples := MaxBlockBits / h.Width
	switch {
	case h.Block < 0 || h.Block > mostSamples:
		return h, fmt.Errorf("extract: a block of %d samples is not from 1 to %d, the most at width %d", h.Block, mostSamples, h.Width)
	case h.Output < 0 || h.Output > m.mostOutput:
		return h, fmt.Errorf("extract: an output of %d bits is not from 1 to %d", h.Output, m.mostOutput)
	case h.MinEntropy == 0 && h.Block > 0 && h.Output > h.blockBits():
		return h, fmt.Errorf("extract: an output of %d bits is longer than its block of %d", h.Output, h.blockBits())
	case h.MinEntropy == 0 && h.Block > 0 && h.Output > 0:
		return h, nil
	case !(h.MinEntropy > 0 && h.MinEntropy <= float64(h.Width)):
		return h, fmt.Errorf("extract: min-entropy %v is not above 0 and at most %d, the bits in a sample", h.MinEntropy, h.Width)
	}

	entropy := decimal(h.MinEntropy, -1)
	least := samplesHolding(new(big.Rat).Add(m.bits, whole(max(h.Output, 1))), entropy)
	if h.Block == 0 {
		block := least
		if h.Output == 0 {
			block = m.block(entropy)
		}
		if block.Cmp(big.NewInt(int64(mostSamples))) > 0 {
			return h, fmt.Errorf("extract: min-entropy %v is so low that a block would pass %d samples, the most at width %d", h.MinEntropy, mostSamples, h.Width)
		}
		h.Block = int(block.Int64())
	}
	if least.Cmp(big.NewInt(int64(h.Block))) > 0 {
		wanted := "anything"
		if h.Output > 0 {
			wanted = strconv.Itoa(h.Output) + " bits"
		}
		return h, fmt.Errorf("extract: a block of %d samples is too small to give %s at min-entropy %v; that takes at least %v", h.Block, wanted, h.MinEntropy, least)
	}
	if h.Output == 0 {
		spare := new(big.Rat).Mul(whole(h.Block), entropy)
		h.Output = int(floor(spare.Sub(spare, m.bits)).Int64())
	}
	return h, nil
}

// samplesHolding returns the fewest samples of some entropy that hold so many bits.
func samplesHolding(bits, entropy *big.Rat) *big.Int {
	negated := new(big.Rat).Quo(bits, entropy)
	n := floor(negated.Neg(negated))
	return n.Neg(n)
}

// decimal returns a finite x to so many decimal places, or with -1 to the fewest that tell it apart.
func decimal(x float64, places int) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', places, 64))
	return r
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
