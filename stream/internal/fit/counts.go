package fit

import (
	"math"
)

// counts is a contingency table. It has a row of cells for each context, and in
// it one for each class, or value, of a predictor.
type counts struct {
	cells   []cell
	classes int
	// rows has the cells, after a row for the samples with noContext.
	rows   []cell
	byLeaf []int32
}

// classesFor returns the most classes, up to want, that a table for s has room
// for. That depends on the contexts that were seen, so it is want or a power of
// two, and sizes is the number of values that it could have had.
func (s *series) classesFor(want int) (classes, sizes int) {
	if s.plain() {
		return want, 1
	}
	room := max(2, maxCells/max(s.contexts(), 1))
	return min(want, 1<<log2(room)), log2(max(want-1, 1)) + 1
}

func (c *counts) reset(contexts, classes int) {
	c.rows = resized(c.rows, (contexts+1)*classes)
	c.cells = c.rows[classes:]
	c.classes = classes
}

// resetFor readies an empty row for each context of s.
func (c *counts) resetFor(s *series, classes int) { c.reset(s.contexts(), classes) }

// count counts the bits from position from on by context and class.
func (c *counts) count(s *series, from, classes int, class func(i int) int) {
	c.resetFor(s, classes)
	s.eachBit(from, s.n, func(i, context int) { c.cells[context*classes+class(i)][s.bit(i)]++ })
}

// countSamples is count for classes that all bits of a sample share. The classes are those of the last samples.
func countSamples[Class uint8 | uint16](c *counts, s *series, classes int, classOf []Class) {
	c.resetFor(s, classes)
	s.number()
	rows, leaves := c.rows, s.leaves[len(s.leaves)-len(classOf):]
	for i, class := range classOf {
		leaf := leaves[i]
		rows[leaf.row()*classes+int(class)][leaf.bit()]++
	}
	c.sumUp(s)
}

// sumUp completes a table in which only the leaves were counted.
func (c *counts) sumUp(s *series) {
	if s.Width == 1 {
		return
	}
	for row := s.contexts(); row > noContext; row-- {
		parent := s.parents[row]
		from, to := c.rows[row*c.classes:][:c.classes], c.rows[parent.row()*c.classes:][:c.classes]
		for class, one := range from {
			to[class][parent.bit()] += one[0] + one[1]
		}
	}
}

// halve merges each even class with the next.
func (c *counts) halve() {
	cells := c.cells
	for i := range len(cells) / 2 {
		pair := (*[2]cell)(cells[2*i:])
		tails, heads := pair[0][0]+pair[1][0], pair[0][1]+pair[1][1]
		cells[i][0], cells[i][1] = tails, heads
	}
	c.cells = cells[:len(cells)/2]
	c.classes /= 2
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
