package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Repeats and line ends are faults of bytes, and know nothing of frames. They are
// looked for in stretches. A frame is one if it is long and holds whole bytes;
// other frames are gathered into stretches by the judge.

// leastStretchBits keeps the ends of stretches, across which nothing is seen, far apart.
const leastStretchBits = 16 << 13

// byteNotes are what the scan of a stretch found.
type byteNotes struct {
	marks    []mark
	ends     lineEndTallies
	lineEnds *fit.Finding
}

// scansBytes reports whether frames serve as stretches.
func (c *Monitor) scansBytes() bool { return c.FrameBits%8 == 0 && c.FrameBits >= leastStretchBits }

func (c *Monitor) scanBytes(s *Scanner, n *byteNotes, stretch fit.Stretch, number int64) {
	n.marks = s.mark(n.marks[:0], stretch.Data[:stretch.Len/8], c.Model == fit.Plain)
	n.ends, n.lineEnds = c.countLineEnds(stretch, number), c.testLineEnds(stretch, number)
}

// gather adds a frame to those before, and judges them once they are a stretch
// or the input has ended.
func (c *Monitor) gather(frame bitpack.Bits, ended bool, finding *fit.Finding) *Misfit {
	c.gathered.Append(frame.Data, 0, frame.Len)
	n := c.gathered.Len()
	if !ended {
		n -= n % (8 * c.Model.Width)
	}
	if n == 0 || n < leastStretchBits && !ended {
		return nil
	}
	stretch := fit.Stretch{Bits: bitpack.Bits{Data: c.gathered.Bytes(), Len: n}, Start: c.gatheredAt}
	c.own.Reset()
	notes := &c.own.blankNotes().bytes
	c.scanBytes(&c.own, notes, stretch, c.stretches)
	m := c.judgeBytes(stretch, notes, finding)
	c.gathered.Discard(n)
	c.gatheredAt += int64(n)
	return m
}

// judgeBytes returns a fault of a stretch's bytes. Such a fault also shows as
// dependence, and dependence may look like one, so where the full test has a
// finding, it returns only what explains that.
func (c *Monitor) judgeBytes(stretch fit.Stretch, n *byteNotes, finding *fit.Finding) *Misfit {
	// Line ends in every few hundred bytes make much less than this predictable.
	const mostOfLineEnds = 0.1
	first := c.stretches == 0 && !c.Resumes
	c.stretches++
	var echo *Misfit
	if first {
		echo = c.compareStart(stretch.Bits)
	}
	repeat, long := c.findRepeat(stretch, n.marks)
	lineEnds := c.weighLineEnds(&n.ends)
	switch {
	case echo != nil && (finding == nil || echo.Excess > 2*finding.Excess):
		return echo
	case repeat != nil && (finding == nil || long):
		return repeat
	case n.lineEnds != nil && (finding == nil || finding.Excess < mostOfLineEnds*float64(c.Model.Width)):
		return &Misfit{Finding: *n.lineEnds}
	case lineEnds != nil && finding == nil:
		return &Misfit{Finding: *lineEnds}
	}
	return nil
}
