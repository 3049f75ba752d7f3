package fit

// countParts counts the bits by context, and by which of so many equal parts of the window they lie in.
func (c *counts) countParts(s *series, parts int) {
	c.resetFor(s, parts)
	if s.hasLaneStrings() {
		c.countLaneParts(s, parts)
		return
	}
	s.number()
	length := s.samples()/parts + 1
	for part := range parts {
		from, to := min(part*length, s.samples()), min((part+1)*length, s.samples())
		c.addLeaves(s.leaves[from:to], part, s.contexts())
	}
	c.sumUp(s)
}

// addLeaves counts leaves in one class. Where contexts are few it counts them side by
// side first, as a column of the table would crowd into a few sets of the cache.
func (c *counts) addLeaves(leaves []edge, class, contexts int) {
	if contexts > len(leaves) {
		for _, leaf := range leaves {
			c.rows[leaf.row()*c.classes+class][leaf.bit()]++
		}
		return
	}
	c.byLeaf = resized(c.byLeaf, 2*(contexts+1))
	byLeaf := c.byLeaf
	for _, leaf := range leaves {
		byLeaf[leaf]++
	}
	for row := range contexts + 1 {
		c.rows[row*c.classes+class] = cell(byLeaf[2*row:])
	}
}

// countContexts counts the bits by context alone.
func (c *counts) countContexts(s *series) { c.countParts(s, 1) }
