package stream

import (
	"errors"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// A History lets the check of one source remember others, so that a capture that
// repeats or nearly repeats an earlier one is a misfit. It takes about 2 MiB, and
// 4 KiB for each of the last 4,096 sources. The zero value is empty.
type History struct{ past monitor.History }

// WithHistory makes [WithCheck] compare the input with all that h has seen, and
// add to it. Each new or reset [Reader], [Writer] or [Drawer] is the next source, after
// which the one before must not be read any more. The bound on false alarms then
// holds for all of them together.
func WithHistory(h *History) Option {
	return func(o *options) error {
		if o.history = h; h == nil {
			return errors.New("stream: the history is nil")
		}
		return nil
	}
}

// Coverage counts the bits of input that had each test of [WithCheck]. A frame
// counts once it has ended, and the check stops at the first misfit.
type Coverage struct {
	Watched int64 // had the light watch
	Tested  int64 // had the full test
}

// A checker is the check of one source. Without [WithCheck] it is nil.
type checker struct {
	monitor.Monitor
	own monitor.History // unless the options have one

	layout extract.Model // that the source states
	found  *monitor.Misfit
	misfit *MisfitError // made from found
}

// start readies c, which may be nil, for a source.
func (c *checker) start(p *plan, src io.Reader) *checker {
	if p.check == CheckOff {
		return nil
	} else if c == nil {
		c = new(checker)
	}
	history := &c.own
	if history.Reset(); p.history != nil {
		history = &p.history.past
	}
	c.found, c.misfit = nil, nil
	c.layout = fit.Plain
	if s, ok := src.(bitpack.Layouter); ok {
		width, lanes := s.Layout()
		c.layout = extract.Model{Width: max(width, 1), Lanes: max(lanes, 1)}
	}
	c.Start(monitor.Config{
		Model: p.model, FrameBits: p.frameBits, TestsDrift: !p.local, Strict: p.check == CheckStrict,
		InterimTests: p.check == CheckWarn && p.local, Regroup: monitor.MayRegroup(src),
	}, history)
	return c
}

// finding returns the misfit so far, or nil.
func (c *checker) finding() *MisfitError {
	if c == nil {
		return nil
	}
	if m := c.Misfit(); m != c.found {
		c.found, c.misfit = m, newMisfitError(m, c.Model, c.layout)
	}
	return c.misfit
}

func (c *checker) coverage() Coverage {
	if c == nil {
		return Coverage{}
	}
	return Coverage(c.Coverage())
}

// take hands the check a piece of a job, in the order of the input.
func (c *checker) take(j *job, p *piece) {
	switch {
	case c == nil || c.Stopped():
	case p.endsFrame:
		c.Accumulate(j.stretch(p.start, p.end-p.start, p.frame), p.notes)
	case p.frame == 0:
		c.InterimTest(j.slice(p.start, p.end-p.start))
	}
}
