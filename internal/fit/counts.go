package fit

import "math"

// maxCells bounds a table of counts, except that every context may have two classes.
const maxCells = 1 << 18

// A cell counts tails and heads.
type cell [2]int32

func (c cell) plus(d cell) cell { return cell{c[0] + d[0], c[1] + d[1]} }
func (c cell) total() float64   { return float64(c[0] + c[1]) }

// bestCost returns the nats that the bits cost at the bias that suits them best.
func (c cell) bestCost() float64 {
	if c[0] == 0 || c[1] == 0 {
		return 0
	}
	tails, heads, n := float64(c[0]), float64(c[1]), c.total()
	return tails*math.Log(n/tails) + heads*math.Log(n/heads)
}

// learntCost returns the nats that the bits cost when the bias is learnt along
// the way, by the Krichevsky-Trofimov rule.
func (c cell) learntCost() float64 {
	if c == (cell{}) {
		return 0
	}
	tails, _ := math.Lgamma(float64(c[0]) + 0.5)
	heads, _ := math.Lgamma(float64(c[1]) + 0.5)
	all, _ := math.Lgamma(c.total() + 1)
	return all - tails - heads + math.Log(math.Pi)
}

// counts has a row of cells for each context, and in it one for each class of some fact.
type counts struct {
	cells   []cell
	classes int
}

// classesFor returns the most classes, up to want, that a table for s has room for.
func (s *series) classesFor(want int) int {
	if s.plain() {
		return want
	}
	s.number()
	return min(want, max(2, maxCells/max(s.contexts, 1)))
}

func (c *counts) reset(contexts, classes int) {
	c.cells, c.classes = resized(c.cells, contexts*classes), classes
}

// tally counts the bits from position from on by context and class.
func (c *counts) tally(s *series, from, classes int, class func(i int) int) {
	s.number()
	c.reset(s.contexts, classes)
	for i := from; i < s.n; i++ {
		if context := int(s.context[i]); context >= 0 {
			c.cells[context*classes+class(i)][s.bit(i)]++
		}
	}
}

// halve merges each even class with the next.
func (c *counts) halve() {
	for i := range len(c.cells) / 2 {
		c.cells[i] = c.cells[2*i].plus(c.cells[2*i+1])
	}
	c.cells, c.classes = c.cells[:len(c.cells)/2], c.classes/2
}

// weigh returns the log of the likelihood ratio for the classes mattering, and
// the nats that they save where they do.
//
// A misfit may show in a few contexts or in all, so each context takes part by a
// prior chance, and the evidence is the mean over a low and a high one.
func (c *counts) weigh() (evidence, saved float64) {
	low := 1 / float64(len(c.cells)/c.classes+1)
	var inFew, inMany float64
	for row := c.cells; len(row) > 0; row = row[c.classes:] {
		var all cell
		var learnt, best float64
		for _, one := range row[:c.classes] {
			all, learnt, best = all.plus(one), learnt+one.learntCost(), best+one.bestCost()
		}
		gain := all.bestCost() - learnt
		inFew, inMany = inFew+logMix(low, gain), inMany+logMix(0.5, gain)
		if gain > 0 {
			saved += all.bestCost() - best
		}
	}
	return max(inFew, inMany) - math.Ln2, saved
}

// logMix returns log(1 - chance + chance * e^gain).
func logMix(chance, gain float64) float64 {
	if gain > 0 {
		return gain + math.Log(chance+(1-chance)*math.Exp(-gain))
	}
	return math.Log1p(chance * math.Expm1(gain))
}

// correlation returns the correlation of the bit with a fact of two classes,
// within rows, and its size in standard deviations.
func (c *counts) correlation() (r, z float64) {
	var covariance, variance, ofBit, ofFact float64
	for row := c.cells; len(row) > 0; row = row[2:] {
		all := row[0].plus(row[1])
		n, heads, marked := all.total(), float64(all[1]), row[1].total()
		if n < 2 {
			continue
		}
		bit, fact := heads*(n-heads)/n, marked*(n-marked)/n
		covariance += float64(row[1][1]) - heads*marked/n
		variance, ofBit, ofFact = variance+bit*fact/(n-1), ofBit+bit, ofFact+fact
	}
	if variance == 0 {
		return 0, 0
	}
	return covariance / math.Sqrt(ofBit*ofFact), covariance / math.Sqrt(variance)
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
