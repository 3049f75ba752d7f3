package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// ShortSensitivity is the [Reader.Sensitivity] above which an input is too short for the check to see much.
const ShortSensitivity = monitor.ShortSensitivity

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
	joiner  *blockJoiner    // or nil, if the pipeline's frames are those of the check

	layout extract.Model // that the source states
	found  *monitor.Misfit
	misfit *MisfitError // made from found
}

// newChecker returns the check that the options ask for, under a model.
func newChecker(o options, model extract.Model) *checker {
	if o.check == CheckOff {
		return nil
	}
	// The methods that bear drift are the local ones, whose output does not wait for the frame.
	isLocal := fit.BearsDrift(o.method, model)
	c := &checker{mode: o.check, shared: o.history, config: monitor.Config{
		Model:        model,
		FrameBits:    o.frame * model.Width,
		Method:       o.method,
		TestsOutput:  true,
		TestsDrift:   !isLocal,
		Strict:       o.check.testsEveryFrame(),
		InterimTests: isLocal && !o.check.withholdsMisfits(),
	}}
	if _, isA3 := o.method.(passThrough); isA3 {
		c.config.TestsOutput = false
		c.config.Method, _ = defaultMethod() // which a Drawer takes up under any model
	}
	if o.hashing != nil {
		c.holdToClaim(o.hashing, o.checkedBlocks)
	}
	return c
}

// holdToClaim makes the check one of a hash, in frames of so many blocks.
func (c *checker) holdToClaim(h *extract.Hashing, blocks int) {
	c.config.Claim = claimOf(h)
	c.config.FrameBits = blocks * h.Block * h.Width
	if !c.mode.withholdsMisfits() {
		c.config.InterimTests = true
		c.joiner = &blockJoiner{monitor: &c.monitor, blockBits: h.Block * h.Width, hashBits: h.Output}
	}
}

// start readies the check for a source, and returns the monitor that is to scan the pipeline's frames, or nil.
func (c *checker) start(src io.Reader) *monitor.Monitor {
	if c == nil {
		return nil
	}
	c.found, c.misfit = nil, nil
	c.layout = statedLayout(src)
	c.config.Regroup = monitor.MayRegroup(src)
	c.config.HoldsBytes = monitor.HoldsBytes(src)
	history := &c.own
	history.Reset()
	if c.shared != nil {
		history = &c.shared.past
	}
	c.monitor.Start(c.config, history)
	if c.joiner != nil {
		c.joiner.reset()
		return nil
	}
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

// take hands the monitor one result of a job, whose output follows so many bits of
// the job's. Results must come in the order of the input.
func (c *checker) take(j *pipeline.Job, r *pipeline.FrameResult, outputBefore int) {
	switch {
	case c == nil || c.monitor.Stopped():
	case c.joiner != nil:
		if r.EndsFrame {
			memory, from := j.Output()
			from += outputBefore
			c.joiner.add(j.Input(r).Bits, monitor.Output{Data: memory, From: from, To: from + r.BitsOut})
		}
	case r.EndsFrame:
		c.monitor.Accumulate(j.Input(r), r.Scan)
	case r.Frame == 0:
		c.monitor.InterimTest(j.Input(r).Bits)
	}
}

// end tells the monitor that the input has ended.
func (c *checker) end() {
	if c == nil {
		return
	}
	if c.joiner != nil {
		c.joiner.endFrame()
	}
	c.monitor.End()
}

// finding returns the misfit so far, or nil.
func (c *checker) finding() *MisfitError {
	if c == nil {
		return nil
	}
	if m := c.monitor.Misfit(); m != c.found {
		c.found = m
		c.misfit = newMisfitError(m, &c.config, c.layout)
	}
	return c.misfit
}

// fatalFinding returns the misfit so far if it must end the output, or else nil.
func (c *checker) fatalFinding() *MisfitError {
	if !c.withholds() {
		return nil
	}
	return c.finding()
}

func (c *checker) withholds() bool { return c != nil && c.mode.withholdsMisfits() }

// sensitivity is that of [Reader.Sensitivity], for input with the counts of stats.
func (c *checker) sensitivity(stats Stats) float64 {
	if c == nil || c.config.Claim > 0 || stats.FlipsIn == 0 {
		return 1
	}
	ones := float64(stats.Heads) / float64(stats.FlipsIn)
	return monitor.Sensitivity(c.config.Model, c.config.FrameBits, c.monitor.Coverage(), ones)
}

func (c *checker) coverage() Coverage {
	if c == nil {
		return Coverage{}
	}
	return Coverage(c.monitor.Coverage())
}
