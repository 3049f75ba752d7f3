package cli

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fairbits/fairbits/internal/phrase"
)

// A guarantee is what the output of a hashing method is worth. Its JSON names are
// part of the interface.
type guarantee struct {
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

// stateGuarantee adds that of a hashing method to a finished summary. The exact
// methods, whose h is nil, have none to add.
func (h *hasher) stateGuarantee(s *summary, report *reporter) {
	if h == nil {
		return
	}
	hashing, used := h.latest.Hashing(), s.BitsOut
	if s.BytesOut != nil {
		used = 8 * *s.BytesOut // blocks that were hashed ahead and never written do no harm
	}
	output := int64(hashing.Output)
	g := &guarantee{MinEntropy: hashing.MinEntropy, BlockSamples: hashing.Block, BlockBitsOut: hashing.Output, Blocks: (used + output - 1) / output}
	noun := phrase.Noun(hashing.Width)
	premise := fmt.Sprintf("each block of %s holds %s bits of min-entropy a %s, given the blocks before",
		counted(int64(hashing.Block), noun), strconv.FormatFloat(hashing.MinEntropy, 'f', -1, 64), noun)
	if s.Guarantee = g; h.name == digestMethod {
		g.Kind, g.Text = "computational", "the output is not exact, but as good as SHA-256, if "+premise
		return
	}
	total := min(float64(g.Blocks)*hashing.Epsilon, 1)
	g.Kind, g.Epsilon, g.TotalError = "statistical", &hashing.Epsilon, &total
	g.Text = fmt.Sprintf("the output is within %s of uniform in all (%s at %s), if %s, and the seed is uniform and independent of them",
		powerOfTwo(total), counted(g.Blocks, "block"), powerOfTwo(hashing.Epsilon), premise)
	if total == 1 {
		report.warn(fmt.Sprintf("the errors of %s add up to 1 or more, which promises nothing; lower --epsilon", counted(g.Blocks, "block")))
	}
}

// lines is the guarantee's part of the summary.
func (g *guarantee) lines() []string {
	const tested = "ran the health tests; they do not confirm the min-entropy, or find input that repeats"
	switch {
	case g == nil:
		return nil
	case g.Blocks == 0:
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
