package fit

import (
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// maxCells bounds a table of counts, except that every context may have two classes.
const maxCells = 1 << 18

// counts is a contingency table. It has a row of cells for each context, and in
// it one for each class, or value, of a predictor.
type counts struct {
	cells   []cell
	classes int
}

// classesFor returns the most classes, up to want, that a table for s has room
// for. That depends on the contexts that were seen, so it is want or a power of
// two, and sizes is the number of values that it could have had.
func (s *series) classesFor(want int) (classes, sizes int) {
	if s.plain() {
		return want, 1
	}
	s.number()
	room := max(2, maxCells/max(s.contexts, 1))
	return min(want, 1<<log2(room)), log2(max(want-1, 1)) + 1
}

func log2(n int) int { return bits.Len(uint(n)) - 1 }

func (c *counts) reset(contexts, classes int) {
	c.cells = resized(c.cells, contexts*classes)
	c.classes = classes
}

// count counts the bits from position from on by context and class.
func (c *counts) count(s *series, from, classes int, class func(i int) int) {
	s.number()
	c.reset(s.contexts, classes)
	for i := from; i < s.n; i++ {
		if context := int(s.context[i]); context >= 0 {
			c.cells[context*classes+class(i)][s.bit(i)]++
		}
	}
}

// countContexts counts the bits by context alone.
func (c *counts) countContexts(s *series) {
	if s.plain() {
		heads := s.ones(0, s.n)
		c.reset(1, 1)
		c.cells[0] = cell{int32(s.n - heads), int32(heads)}
		return
	}
	s.number()
	c.reset(s.contexts, 1)
	for i, context := range s.context {
		if context >= 0 {
			c.cells[context][s.bit(i)]++
		}
	}
}

// countSamples gives the cells of countContexts in another order, and with empty
// ones among them, at one step for each sample. It declines where contexts are many.
func (c *counts) countSamples(s *series) bool {
	width, stateBits := s.Width, s.Order*s.Width
	samples, keys := s.n/width, uint64(s.Lanes)<<(stateBits+width)
	if s.plain() || keys > uint64(min(maxCells, 4*samples)) {
		return false
	}
	// The first half has the cells of the samples' last bits. Each further level is half as long.
	c.reset(int(keys), 1)
	s.pasts = resized(s.pasts, s.Lanes)
	cells, pasts := c.cells, s.pasts
	mask := uint64(1)<<(stateBits+width) - 1
	known := s.Order * s.Lanes // the first sample that has a state
	lane := 0
	for i := range samples {
		past := pasts[lane]<<(width&63) | kernel.Peek(s.data, i*width)>>(-width&63)
		pasts[lane] = past
		if i >= known {
			cells[(uint64(lane)<<((stateBits+width)&63)|past&mask)>>1][past&1]++
		}
		lane++
		if lane == len(pasts) {
			lane = 0
		}
	}
	for level, rest := cells[:keys/2], cells[keys/2:]; width > 1; width-- {
		for i := range len(level) / 2 {
			rest[i] = cell{level[2*i][0] + level[2*i][1], level[2*i+1][0] + level[2*i+1][1]}
		}
		level, rest = rest[:len(level)/2], rest[len(level)/2:]
	}
	return true
}

// halve merges each even class with the next.
func (c *counts) halve() {
	for i := range len(c.cells) / 2 {
		c.cells[i] = c.cells[2*i].plus(c.cells[2*i+1])
	}
	c.cells = c.cells[:len(c.cells)/2]
	c.classes /= 2
}

// rarePriors is the number of values of rarePrior.
const rarePriors = 11

// rarePrior returns about one over the number of contexts, as a power of 1/4.
func rarePrior(contexts int) float64 { return math.Ldexp(1, -2*(1+log2(max(contexts, 1))/2)) }

// weigh returns the log of the likelihood ratio for the classes mattering, and
// the nats that they save where they do.
//
// A misfit may show in a few contexts or in all, so unless the model has only
// one, each context takes part by a prior chance. Half of the weight goes to a
// chance of 1/2, and the rest to all that rarePrior could have chosen.
func (c *counts) weigh(s *series) (evidence, saved float64) {
	rare := rarePrior(len(c.cells) / c.classes)
	var inAll, inFew, inMany float64
	for row := c.cells; len(row) > 0; row = row[c.classes:] {
		var all cell
		var learnt, best float64
		for _, one := range row[:c.classes] {
			if one != (cell{}) {
				l, b := one.costs()
				all = all.plus(one)
				learnt += l
				best += b
			}
		}
		_, unaided := all.costs()
		gain := unaided - learnt
		inAll += gain
		inFew += logMix(rare, gain)
		inMany += logMix(0.5, gain)
		if gain > 0 {
			saved += unaided - best
		}
	}
	if s.plain() {
		return inAll, saved
	}
	return max(inFew-math.Log(rarePriors), inMany) - math.Ln2, saved
}

// logMix returns log(1 - chance + chance * e^gain).
func logMix(chance, gain float64) float64 {
	if gain > 0 {
		return gain + math.Log(chance+(1-chance)*math.Exp(-gain))
	}
	return math.Log1p(chance * math.Expm1(gain))
}

// correlation returns the correlation of the bit with a predictor of two classes,
// within rows, and its size in standard deviations.
func (c *counts) correlation() (r, z float64) {
	var covariance, variance, ofBit, ofPredictor float64
	for row := c.cells; len(row) > 0; row = row[2:] {
		all := row[0].plus(row[1])
		n := all.total()
		if n < 2 {
			continue
		}
		heads, marked := float64(all[1]), row[1].total()
		bit, predictor := heads*(n-heads)/n, marked*(n-marked)/n
		covariance += float64(row[1][1]) - heads*marked/n
		variance += bit * predictor / (n - 1)
		ofBit += bit
		ofPredictor += predictor
	}
	if variance == 0 {
		return 0, 0
	}
	return covariance / math.Sqrt(ofBit*ofPredictor), covariance / math.Sqrt(variance)
}

// biasRange returns the least and the greatest share of heads among the classes.
func (c *counts) biasRange() (least, most float64) {
	least = 1
	for class := range c.classes {
		var all cell
		for i := class; i < len(c.cells); i += c.classes {
			all = all.plus(c.cells[i])
		}
		if all != (cell{}) {
			bias := float64(all[1]) / all.total()
			least, most = min(least, bias), max(most, bias)
		}
	}
	return least, most
}
