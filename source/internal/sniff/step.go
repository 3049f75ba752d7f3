package sniff

import (
	"math"
	"slices"
	"strconv"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// soundStep is that of sound with 24 bits, which is all that a float32 holds at full scale.
const soundStep = 0x1p-23

// findStep returns the grid that numbers lie on, or else their last place. If all
// but slips are whole, there is no step.
func findStep(numbers []lex.Number, p *plan.Plan) plan.Step {
	fractions, last := 0, int32(0)
	for _, n := range numbers {
		n = n.Trimmed()
		if n.Exp < 0 {
			fractions, last = fractions+1, min(last, n.Exp)
		}
	}
	switch {
	case fractions == 0 && p.Format == plan.WAV:
		return plan.Step{Size: soundStep, Slack: plan.AnySlack} // it starts with silence
	case fractions == 0 || slip*fractions <= len(numbers) && !p.Type.Float:
		return plan.Step{}
	}
	var values []float64
	for _, n := range numbers {
		values = append(values, n.Float())
	}
	slices.Sort(values)
	g := grid{values: slices.Compact(values), place: lex.Number{Abs: 1, Exp: last}.Float()}
	g.largest = max(-g.values[0], g.values[len(g.values)-1])

	finest := plan.Step{Size: g.place, Slack: plan.AnySlack}
	exact := commonDivisor(numbers, last)
	if p.Type.Float {
		_, exp := math.Frexp(g.largest)
		finest.Size, exact = math.Ldexp(soundStep, exp), g.powerOfTwo()
	}
	if exact != 0 && (len(g.values) > 1 || p.Type.Float) {
		return plan.Step{Size: exact}
	}
	for _, find := range []func() plan.Step{g.despiteFloats, g.despiteRounding} {
		if step := find(); step.Size != 0 {
			return step
		}
	}
	return finest
}

// commonDivisor returns the greatest one of decimal numbers, or 0 if that is
// merely their last place.
func commonDivisor(numbers []lex.Number, last int32) float64 {
	// Longer numbers may end in the digits of a binary fraction, which share a 5.
	const longest = 1e15
	var divisor uint64
	for _, n := range numbers {
		abs, ok := n.Scaled(last)
		if !ok || abs > longest {
			return 0
		}
		divisor = gcd(divisor, abs)
	}
	if divisor == 1 {
		return 0
	}
	return lex.Number{Abs: divisor, Exp: last}.Float()
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// A grid is the distinct values of a prefix, in order. Its arithmetic has no
// product within a sum, which some processors would round differently.
type grid struct {
	values  []float64
	largest float64 // in magnitude
	place   float64 // the last that is printed
}

// floatError bounds that of a float32, as a share of the largest value.
const floatError = 0x1p-22

// powerOfTwo returns the greatest that divides all the values, or 0 if that is
// finer than sound.
func (g *grid) powerOfTwo() float64 {
	for step := 0.5; step >= soundStep; step /= 2 {
		if g.fits(step, 0) {
			return step
		}
	}
	return 0
}

func (g *grid) fits(step, tolerance float64) bool {
	return !slices.ContainsFunc(g.values, func(v float64) bool { return math.Abs(math.Remainder(v, step)) > tolerance })
}

// despiteFloats finds a decimal grid under the noise of binary fractions, as in
// 0.24000000000000002. It keeps six digits, and wants the last two to be zeros.
func (g *grid) despiteFloats() plan.Step {
	const digits, coarse, fewest, slack = 6, 100, 3, 0.01
	lead := lex.FromFloat(g.largest)
	exp := lead.Exp + int32(len(strconv.FormatUint(lead.Abs, 10))) - digits
	unit := lex.Number{Abs: 1, Exp: exp}.Float()
	var divisor uint64
	counts := map[float64]bool{}
	for _, v := range g.values {
		count := math.Round(v / unit)
		divisor, counts[count] = gcd(divisor, uint64(math.Abs(count))), true
	}
	step := lex.Number{Abs: divisor, Exp: exp}.Float()
	if divisor < coarse || len(counts) < fewest || 2*len(counts) < len(g.values) || !g.fits(step, floatError*g.largest) {
		return plan.Step{}
	}
	return plan.Step{Size: step, Slack: slack}
}

// despiteRounding finds a grid such as 3.3 V over 1,024 counts, whose values were
// printed rounded. It starts from the smallest gap, and refines that outwards.
func (g *grid) despiteRounding() plan.Step {
	// With so many values, each within an eighth of a step, a fit is no accident.
	const fewest, sharp, slack = 12, 8, 0.25
	if len(g.values) < fewest {
		return plan.Step{}
	}
	step := math.Inf(1)
	for i, v := range g.values[1:] {
		step = min(step, v-g.values[i])
	}
	for _, v := range g.values[1:] {
		step = (v - g.values[0]) / math.Round((v-g.values[0])/step)
	}
	step = g.largest / math.Round(g.largest/step)
	tolerance := max(g.place, floatError*g.largest)
	if !(step >= sharp*tolerance) || !g.fits(step, tolerance) {
		return plan.Step{}
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(step, 'e', 8, 64), 64)
	return plan.Step{Size: rounded, Slack: slack}
}
