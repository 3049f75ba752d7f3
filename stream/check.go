package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// A CheckMode says what becomes of input that does not fit the model.
type CheckMode int

// The modes of [WithCheck].
const (
	// CheckOff, the default, does not look.
	CheckOff CheckMode = iota
	// CheckWarn carries on, and leaves the finding to the Misfit method.
	CheckWarn
	// CheckStrict stops with a [*MisfitError]. No output comes from the failing
	// frame, so every method waits for whole frames.
	CheckStrict
)

// withholdsMisfits reports whether the output ends before a frame that fails. Every
// method must then wait for whole frames.
func (m CheckMode) withholdsMisfits() bool { return m == CheckStrict }

// testsEveryFrame reports whether every frame gets the full test.
func (m CheckMode) testsEveryFrame() bool { return m == CheckStrict }

// A History lets the check of one source remember others, so that a capture that
// repeats or nearly repeats an earlier one is a misfit. It takes about 2 MiB, and
// 4 KiB for each of the last 4,096 sources. The zero value is empty.
type History struct{ past monitor.History }

// Coverage counts the bits of input that had each test of [WithCheck]. A frame
// counts once it has ended, and the check stops at the first misfit.
type Coverage struct {
	Watched int64 // had the quick tests of every frame
	Tested  int64 // had the full test
}

// A checker is the check of one source. Without [WithCheck] it is nil, and its
// methods do nothing.
//
// The pipeline has its monitor scan each frame, on any thread. The checker then
// hands the monitor those scans in the order of the input.
type checker struct {
	mode    CheckMode
	monitor monitor.Monitor
	config  monitor.Config
	shared  *History        // from the options, or nil
	own     monitor.History // unless there is a shared one

	layout extract.Model // that the source states
	found  *monitor.Misfit
	misfit *MisfitError // made from found
}

// newChecker returns the check of a method under a model. The history may be nil.
func newChecker(mode CheckMode, history *History, method extract.Method, model extract.Model, frameBits int) *checker {
	if mode == CheckOff {
		return nil
	}
	// The methods that bear drift are the local ones, whose output does not wait for the frame.
	isLocal := fit.BearsDrift(method, model)
	return &checker{mode: mode, shared: history, config: monitor.Config{
		Model:        model,
		FrameBits:    frameBits,
		TestsDrift:   !isLocal,
		Strict:       mode.testsEveryFrame(),
		InterimTests: isLocal && !mode.withholdsMisfits(),
	}}
}

// start readies the check for a source, and returns the monitor that is to scan its frames.
func (c *checker) start(src io.Reader) *monitor.Monitor {
	if c == nil {
		return nil
	}
	c.found, c.misfit = nil, nil
	c.layout = statedLayout(src)
	c.config.Regroup = monitor.MayRegroup(src)
	history := &c.own
	history.Reset()
	if c.shared != nil {
		history = &c.shared.past
	}
	c.monitor.Start(c.config, history)
	return &c.monitor
}

// statedLayout returns the model that a source gives with no options.
func statedLayout(src io.Reader) extract.Model {
	s, ok := src.(bitpack.Layouter)
	if !ok {
		return fit.Plain
	}
	width, lanes := s.Layout()
	return extract.Model{Width: max(width, 1), Lanes: max(lanes, 1)}
}

// take hands the monitor one result of a job. Results must come in the order of the input.
func (c *checker) take(j *pipeline.Job, r *pipeline.FrameResult) {
	switch {
	case c == nil || c.monitor.Stopped():
	case r.EndsFrame:
		c.monitor.Accumulate(j.Input(r), r.Scan)
	case r.Frame == 0:
		c.monitor.InterimTest(j.Input(r).Bits)
	}
}

// end tells the monitor that the input has ended.
func (c *checker) end() {
	if c != nil {
		c.monitor.End()
	}
}

// finding returns the misfit so far, or nil.
func (c *checker) finding() *MisfitError {
	if c == nil {
		return nil
	}
	if m := c.monitor.Misfit(); m != c.found {
		c.found = m
		c.misfit = newMisfitError(m, c.config.Model, c.layout)
	}
	return c.misfit
}

// fatalFinding returns the misfit so far if it must end the output, or else nil.
func (c *checker) fatalFinding() *MisfitError {
	if c == nil || !c.mode.withholdsMisfits() {
		return nil
	}
	return c.finding()
}

func (c *checker) coverage() Coverage {
	if c == nil {
		return Coverage{}
	}
	return Coverage(c.monitor.Coverage())
}
