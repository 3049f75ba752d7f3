package render

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
)

// A Guarantee is what the output of a hashing method is worth. Its JSON names are
// part of the interface.
type Guarantee struct {
	Kind         string  `json:"kind"`
	Text         string  `json:"text"`
	MinEntropy   float64 `json:"min_entropy"`
	BlockSamples int     `json:"block_samples"`
	BlockBitsOut int     `json:"block_bits_out"`
	Blocks       int64   `json:"blocks"`
	// Only a theorem gives these.
	Epsilon    *float64 `json:"epsilon,omitempty"`
	TotalError *float64 `json:"total_error,omitempty"`
}

func newGuarantee(kind string, h extract.Hashing, blocks int64) *Guarantee {
	return &Guarantee{Kind: kind, MinEntropy: h.MinEntropy, BlockSamples: h.Block, BlockBitsOut: h.Output, Blocks: blocks}
}

// ComputationalGuarantee words what the SHA-256 digests of so many blocks are worth.
func ComputationalGuarantee(h extract.Hashing, blocks int64) *Guarantee {
	g := newGuarantee("computational", h, blocks)
	g.Text = "the output is not exact, but as good as SHA-256, if " + premise(h)
	return g
}

// StatisticalGuarantee words what so many blocks of a seeded hash are worth, whose
// distances from uniform add up to totalError.
func StatisticalGuarantee(h extract.Hashing, blocks int64, totalError float64) *Guarantee {
	g := newGuarantee("statistical", h, blocks)
	g.Epsilon, g.TotalError = &h.Epsilon, &totalError
	g.Text = fmt.Sprintf("the output is within %s of uniform in all (%s at %s), if %s, and the seed is uniform and independent of them",
		powerOfTwo(totalError), ui.Counted(blocks, "block"), powerOfTwo(h.Epsilon), premise(h))
	return g
}

// premise is what every guarantee assumes of the input.
func premise(h extract.Hashing) string {
	noun := phrase.Noun(h.Width)
	return fmt.Sprintf("each block of %s holds %s bits of min-entropy a %s, given the blocks before",
		ui.Counted(int64(h.Block), noun), strconv.FormatFloat(h.MinEntropy, 'f', -1, 64), noun)
}

// lines is the guarantee's part of the summary.
func (g *Guarantee) lines() []string {
	const tested = "ran the health tests too; neither they nor the check can confirm the min-entropy"
	if g.Blocks == 0 {
		return []string{tested}
	}
	return []string{tested, g.Text}
}

// powerOfTwo writes a bound, which rounding must not lower.
func powerOfTwo(bound float64) string {
	if bound == 0 || bound == 1 {
		return fmt.Sprint(bound)
	}
	const noise = 1e-9 // of a logarithm, which must not turn 2^-64.5 into 2^-64.4
	return "2^-" + strconv.FormatFloat(math.Floor(-10*math.Log2(bound)+noise)/10, 'f', -1, 64)
}
