package inspect

import (
	"iter"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// alpha is the chance of a false finding in one window. It is looser than any of
// a stream's check, so whatever that warns of is found here too.
const alpha = fit.SearchAlpha / 32

// A capture is the samples that are examined, under one reading of the source.
type capture struct {
	stretches []fit.Stretch // in order, from the start of the source on
	layout    extract.Model // with a width and lanes of 1 or more
	format    string
	reading   Reading
	// spent is the number of the source's samples that go into each of these.
	spent float64
	// mayRegroup marks flips that a width would join into samples, if the user has stated none.
	mayRegroup bool

	// holdsBytes marks packed bytes as they stand.
	holdsBytes bool

	// parent is the capture that this one was derived from, or nil. If this is a range
	// of its bits, dropped is the number of those below it.
	parent  *capture
	isRange bool
	dropped int

	known *knowledge
}

func (c *capture) samples() (n int) {
	for _, s := range c.stretches {
		n += s.Len / c.layout.Width
	}
	return n
}

// values returns each sample in turn.
func (c *capture) values() iter.Seq[uint64] {
	width := c.layout.Width
	return func(yield func(uint64) bool) {
		for _, s := range c.stretches {
			for at := 0; at < s.Len; at += width {
				if !yield(kernel.Peek(s.Data, at) >> (64 - width)) {
					return
				}
			}
		}
	}
}

// frames returns those of one stretch, as extraction would cut them.
func frames(s fit.Stretch, width int) iter.Seq[fit.Stretch] {
	return cutInto(s.FromSample(width), stream.DefaultFrame*width)
}

func cutInto(s fit.Stretch, size int) iter.Seq[fit.Stretch] {
	return func(yield func(fit.Stretch) bool) {
		for at := 0; at < s.Len; at += size {
			if !yield(s.Part(at, size)) {
				return
			}
		}
	}
}

// windows returns the stretches that get one full test each.
func (c *capture) windows(width int) (all []fit.Stretch) {
	for _, s := range c.stretches {
		for frame := range frames(s, width) {
			all = slices.AppendSeq(all, cutInto(frame, fit.Window(width)))
		}
	}
	return all
}

// firstFrame serves for whatever needs no more than an example.
func (c *capture) firstFrame(width int) bitpack.Bits {
	return c.stretches[0].Part(0, stream.DefaultFrame*width).Bits
}

// misfit returns the first thing that a model leaves unexplained, or nil. It takes so many threads.
func (c *capture) misfit(model extract.Model, threads int) (first *fit.Finding) {
	windows := c.windows(model.Width)
	task := func(i int) *fit.Finding {
		if i == len(windows) {
			return c.monitor(model)
		}
		return test(windows[i], model)
	}
	inOrder(threads, len(windows)+1, task, func(_ int, f *fit.Finding) bool {
		first = f
		return f == nil
	})
	return first
}

// worst returns the largest finding of the full test, or nil, and its window.
func (c *capture) worst(model extract.Model) (worst *fit.Finding, where fit.Stretch) {
	where = c.stretches[0]
	windows := c.windows(model.Width)
	task := func(i int) *fit.Finding { return test(windows[i], model) }
	inOrder(allThreads(), len(windows), task, func(i int, f *fit.Finding) bool {
		// The end of the input may be too short for a fair measure.
		if f != nil && (worst == nil || f.Excess*float64(windows[i].Len) > 2*worst.Excess*float64(where.Len)) {
			worst, where = f, windows[i]
		}
		return true
	})
	return worst, where
}

// test is the full test of one window.
func test(window fit.Stretch, model extract.Model) *fit.Finding {
	tester := fit.Borrow()
	defer tester.Release()
	tester.Thorough = window.Start == 0
	return tester.Test(window.Bits, model, alpha)
}

// drift returns the first change of the probabilities within a frame, or nil.
func (c *capture) drift(model extract.Model) *fit.Finding {
	tester := fit.Borrow()
	defer tester.Release()
	for _, s := range c.stretches {
		for frame := range frames(s, model.Width) {
			if f := tester.Drift(frame.Bits, model, alpha); f != nil {
				return f
			}
		}
	}
	return nil
}

// monitor runs a stream's check on each stretch, for the faults that no one window
// shows. It returns the first misfit, or nil.
func (c *capture) monitor(model extract.Model) *fit.Finding {
	var check monitor.Monitor
	var scanner monitor.Scanner
	var history monitor.History
	config := monitor.Config{
		Model: model, FrameBits: stream.DefaultFrame * model.Width, HoldsBytes: c.holdsBytes,
		InterimTests: fit.BearsDrift(fit.DriftBearer(), model), // as only a local method has them
		NoAdvice:     true, NoPredictors: true,
	}
	for _, s := range c.stretches {
		check.Start(config, &history)
		config.InterimTests = false
		config.Resumes = true
		for number, frame := range slices.Collect(frames(s, model.Width)) {
			scanner.Reset()
			check.Accumulate(frame, check.Scan(&scanner, frame, monitor.Output{}, int64(number)))
		}
		check.End()
		if misfit := check.Misfit(); misfit != nil {
			return &misfit.Finding
		}
	}
	return nil
}
