package sniff

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/sample"
)

// The number of samples that decide the step and the width. With a named format
// they are so few that nobody waits for them.
const (
	namedProbe    = 16
	detectedProbe = 4096
)

func needsStep(p *plan.Plan) bool {
	return p.Select.Step.Size == 0 && (p.Type.Float || p.Text.Fractions)
}

func probeSize(p *plan.Plan, req plan.Request) int {
	if req.Format == "" || p.Type.Float || p.Format == plan.NPY {
		return detectedProbe
	}
	return namedProbe
}

// Wanted returns how many numbers [Scale] must see, which may be none.
func Wanted(p *plan.Plan, req plan.Request) int {
	s, samples := &p.Select, probeSize(p, req)
	if doubtsWords := s.WordBits != 0 && samples == detectedProbe; s.Width != 0 && !needsStep(p) && !doubtsWords {
		return 0
	}
	if s.Channel != 0 {
		samples *= max(s.Lanes, 1)
	}
	if s.Diff {
		samples += max(s.Lanes, 1)
	}
	return samples
}

// Scale completes a plan with a step and a width, from the first numbers of the
// input. If all is set, there are no others.
func Scale(p plan.Plan, req plan.Request, numbers []lex.Number, all bool) plan.Plan {
	s := &p.Select
	if needsStep(&p) {
		// No other option may change the step, and so the samples that it chooses among.
		s.Step = findStep(numbers[:min(len(numbers), probeSize(&p, req))], &p)
	}
	isPlain := s.Step.Size == 0 && !s.Diff && s.Shift == 0
	switch {
	case s.WordBits != 0 && isPlain:
		p.Warnings = append(p.Warnings, doubtWordBits(numbers, s.WordBits)...)
	case s.Width == 0:
		samples, fit := sample.Samples(numbers, *s)
		s.Width = findWidth(samples, all && fit, &p)
		if size := likelyWordBits(numbers); isPlain && size > plan.MaxWidth && p.Format != plan.WAV && fillTheirWords(numbers, size) {
			s.LikelyWordBits = size
		}
	}
	return p
}

// Widest gives a plan that has no width the one of its type, for an input whose first numbers are late.
func Widest(p plan.Plan) plan.Plan {
	p.Select.Width = cmp.Or(p.Select.Width, fullWidth(&p))
	return p
}

func fullWidth(p *plan.Plan) int {
	if p.Type.Size == 1 && !p.Select.Diff && p.Select.Step.Size == 0 {
		return 8
	}
	return plan.MaxWidth
}

// findWidth returns a width for all the samples. That is less than the width of
// their type only where wider ones are unlikely. A width that is too large changes
// no output, and one that is too small ends in an error.
func findWidth(samples []uint16, all bool, p *plan.Plan) int {
	// A die's highest face is common, where a converter's highest reading is rare.
	const commonTimes = 32
	full := fullWidth(p)
	if len(samples) == 0 {
		return full
	}
	largest, times := slices.Max(samples), 0
	for _, v := range samples {
		if v == largest {
			times++
		}
	}
	// Wider binary types often start with silence.
	areFlips := largest == 1 || largest == 0 && p.Type.Size <= 1
	if areFlips || largest > 0 && (all || times >= commonTimes) {
		// A negative sample has all 16 bits here, and needs no more than its type has.
		return min(max(1, bits.Len16(largest)), full)
	}
	return full
}

// fillTheirWords reports whether most numbers are wide and their top bit changes,
// which is so of words of flips, and not of readings around a level.
func fillTheirWords(numbers []lex.Number, size int) bool {
	wide, top := 0, 0
	for _, n := range numbers {
		if n.Abs>>8 != 0 {
			wide++
		}
		if n.Negative || n.Abs>>(size-1) != 0 {
			top++
		}
	}
	return 2*wide > len(numbers) && (top < len(numbers) || len(numbers) < namedProbe)
}

// doubtWordBits warns of words that are given more flips than they have, as the
// rest would be tails for certain.
func doubtWordBits(numbers []lex.Number, size int) []string {
	if used, ones := usedBits(numbers); float64(ones)*math.Log2(float64(size)/float64(used)) >= convincing {
		return []string{fmt.Sprintf("no word uses more than %d of its %d bits, so the others are no flips; try --word-bits %[1]d", used, size)}
	}
	return nil
}

// usedBits returns the size that some words need, and their heads.
func usedBits(words []lex.Number) (used, ones int) {
	used = 1
	for _, n := range words {
		abs, _ := n.Scaled(0)
		if n.Negative && abs > 0 {
			used = max(used, bits.Len64(abs-1)+1)
		}
		used, ones = max(used, bits.Len64(abs)), ones+bits.OnesCount64(abs)
	}
	return min(used, plan.MaxWordBits), ones
}

// likelyWordBits returns the bits that some words use, or that rounded up to whole
// bytes if flips as lopsided as theirs could well leave the top ones unset.
func likelyWordBits(words []lex.Number) int {
	used, ones := usedBits(words)
	if rounded := (used + 7) / 8 * 8; math.Pow(float64(used)/float64(rounded), float64(ones)) >= unlikely {
		return rounded
	}
	return used
}
