package inspect

// A silence is a long stretch in which wide samples stand still, as before a
// microphone wakes up. It spoils every route, and the estimate of min-entropy.
type silence struct {
	first   int // sample, counted from 1
	samples int
}

// silence returns the longest in the start of the capture, or nil.
func (c *capture) silence() *silence {
	const leastRows = 500
	head := c.stretches[0]
	row := c.layout.Width * c.layout.Lanes
	if c.layout.Width == 1 || row > 64 {
		return nil
	}
	var longest, start, changes int
	lastChange := 0
	for at := row; at+row <= head.Len; at += row {
		if head.Uint(at, row) != head.Uint(at-row, row) {
			lastChange = at
			changes++
		} else if at-lastChange > longest {
			longest = at - lastChange
			start = lastChange
		}
	}
	rows := longest/row + 1
	seldomChanges := changes <= head.Len/row/4 // and so has long runs by nature
	if rows < leastRows || seldomChanges {
		return nil
	}
	return &silence{first: start/c.layout.Width + 1, samples: rows * c.layout.Lanes}
}
