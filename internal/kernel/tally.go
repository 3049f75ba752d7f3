package kernel

// A Tally holds the heads in a stretch of a sequence, which kernels have counted
// on their way through it. That spares a stream most of a pass of its own.
type Tally struct{ from, to, heads int }

// A Tallier is an extractor or a Labeller whose kernels keep a Tally. That of an
// extractor is of the flips of its last call.
type Tallier interface{ Tally() *Tally }

// Start empties the Tally, for kernels that start from a bit position on.
func (c *Tally) Start(pos int) { *c = Tally{from: pos, to: pos} }

// add takes in the heads of n flips from pos on. After a gap it starts again.
func (c *Tally) add(pos, n, heads int) {
	if pos != c.to {
		c.Start(pos)
	}
	c.to, c.heads = c.to+n, c.heads+heads
}

// OnesBetween is that of the active Tier, for the sequence that was tallied.
func (c *Tally) OnesBetween(src []byte, from, to int) int {
	t := Active()
	if c.from < from || c.to > to {
		return t.OnesBetween(src, from, to)
	}
	return t.OnesBetween(src, from, c.from) + c.heads + t.OnesBetween(src, c.to, to)
}
