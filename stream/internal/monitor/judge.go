package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// The first frame is glanced at when it is firstGlance bits long, and each time that it has doubled.
const firstGlance, mostGlances = 1 << 10, 11

// A judge is the part of a Monitor that sees the frames in order.
type judge struct {
	misfit   *Misfit
	coverage Coverage
	frames   int64
	glances  int

	lags      lagAccount
	hunch     hunch
	lineEnds  ledger
	stretches int64

	gathered   kernel.Buffer
	gatheredAt int64
	own        Scanner
}

// Misfit returns the first misfit, or nil. That of a glance stands until the
// first frame ends, when one from the whole frame takes its place.
func (c *Monitor) Misfit() *Misfit { return c.misfit }

// Stopped reports whether a misfit has ended the check.
func (c *Monitor) Stopped() bool { return c.settled.Load() }

// Coverage returns how much had each test, up to the first misfit.
func (c *Monitor) Coverage() Coverage { return c.coverage }

// InterimTest tests as much of the first frame as has come, at lengths that are fixed beforehand.
func (c *Monitor) InterimTest(soFar bitpack.Bits) {
	for ; c.InterimTests && c.misfit == nil && c.glances < mostGlances && firstGlance<<c.glances <= min(soFar.Len, c.FrameBits-1); c.glances++ {
		start := fit.Stretch{Bits: bitpack.Bits{Data: soFar.Data, Len: firstGlance << c.glances}}
		c.coverage.Tested = max(c.coverage.Tested, int64(start.Len))
		if f := withTester(func(t *fit.Tester) *fit.Finding { return t.Test(start.Bits, c.Model, c.level/mostGlances) }); f != nil {
			c.misfit = c.advised(f, fit.Stretch{Bits: soFar})
		}
	}
}

// Accumulate takes in the next frame, with the notes of its scan. A short frame is the last.
func (c *Monitor) Accumulate(frame fit.Stretch, n *ScanResult) {
	if c.settled.Load() {
		return
	}
	number := c.frames
	c.frames++
	if number == 0 {
		c.coverage.Tested = 0 // the glances saw nothing that the frame's own test does not
	}
	c.coverage = Coverage{c.coverage.Watched + int64(frame.Len), c.coverage.Tested + int64(n.tested)}
	m := c.verdict(frame, n, number)
	if m == nil && number == 0 {
		// Whether the frame came slowly or at once, it gets the same tests.
		c.InterimTest(frame.Bits)
		m = c.misfit
	}
	if c.settle(m); frame.Len < c.FrameBits {
		c.End()
	}
}

func (c *Monitor) verdict(frame fit.Stretch, n *ScanResult, number int64) *Misfit {
	var window fit.Stretch
	if n.finding != nil {
		window = frame.Part(n.foundAt, c.windowBits())
	}
	var inBytes *Misfit
	if c.scansBytes() {
		inBytes = c.judgeBytes(frame, &n.bytes, n.finding)
	} else {
		inBytes = c.gather(frame.Bits, frame.Len < c.FrameBits, n.finding)
	}
	switch {
	case n.finding != nil && n.finding.Name(window, c.Model) && (inBytes == nil || n.finding.Kind == fit.Sorted):
		return &Misfit{Finding: *n.finding}
	case inBytes != nil:
		return inBytes
	case n.finding != nil:
		return c.advised(n.finding, window)
	case !c.followHunch(frame, n) && !c.watchesSigns():
		return nil
	}
	return misfitOf(c.weighLags(n, frame.Len, number))
}

// End judges what was held back for frames that will not come.
func (c *Monitor) End() {
	if !c.settled.Load() {
		c.settle(c.gather(bitpack.Bits{}, true, nil))
	}
	if !c.settled.Load() {
		c.settle(misfitOf(c.enterLags(&c.lags, c.frames-1, c.level)))
	}
}

func (c *Monitor) settle(m *Misfit) {
	if m != nil {
		m.Frame, c.misfit = c.frames-1, m
		c.settled.Store(true)
	}
}

func (c *Monitor) advised(f *fit.Finding, window fit.Stretch) *Misfit {
	if !c.NoAdvice {
		f.Advise(window, c.Model, c.Regroup)
	}
	return &Misfit{Finding: *f}
}

func misfitOf(f *fit.Finding) *Misfit {
	if f == nil {
		return nil
	}
	return &Misfit{Finding: *f}
}
