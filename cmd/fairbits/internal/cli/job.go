package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// A job is what extract and draw share: inputs, a method for them, and the summary of what it did.
type job struct {
	*inputs
	typist *typist // nil unless the input is typed

	methodFlags   *methodFlags
	method        extract.Method
	hasher        *hasher         // nil unless the method hashes
	streamOptions []stream.Option // for every input; the command adds the method

	chosen  *render.Choice // by --auto, or nil
	checked []string       // the names of the inputs that a check has begun on
	summary *render.Summary
	started time.Time
}

// newJob refuses flags that no input could suit, before it opens any.
func newJob(r *run, inFlags *inputFlags, flags *methodFlags, names []string) (_ *job, err error) {
	j := &job{inputs: &inputs{flags: inFlags}, methodFlags: flags}
	if err := cmp.Or(flags.check.refuseConflict(), flags.auto.refuseConflicts(&flags.check)); err != nil {
		return nil, err
	}
	if err := j.takeMethod(); err != nil {
		return nil, err
	}
	if err := flags.hashing.refuseIdle(flags.name, flags.check.stops()); err != nil {
		return nil, err
	}
	j.inputs, err = newInputs(r, inFlags, names)
	if err != nil {
		return nil, err
	}
	j.typist, err = findTypist(j.inputs)
	switch {
	case err != nil:
		return nil, err
	case j.typist != nil && flags.auto.on:
		return nil, ui.Usage("typed rolls are too few for --auto to choose by", "leave out --auto, and give -m cascade")
	case flags.hashes():
		err = j.prepareHashing()
	}
	return j, err
}

// takeMethod sets the stream's options from the flags, and the method unless it hashes.
func (j *job) takeMethod() (err error) {
	flags := j.methodFlags
	j.streamOptions = append(flags.options(), stream.WithHistory(new(stream.History)))
	if flags.hashes() {
		return flags.requireMinEntropy(j.flags)
	}
	j.method, err = flags.exactMethod(j.flags)
	return err
}

func (j *job) prepareHashing() (err error) {
	width := int(j.flags.width.value)
	if j.typist != nil {
		width, err = j.typist.fixWidth()
		if err != nil {
			return err
		}
	}
	j.hasher, err = newHasher(j.methodFlags.name, &j.methodFlags.hashing, j.inputs, width)
	if err != nil {
		return err
	}
	j.method = j.hasher.latest
	return nil
}

// protectedFiles returns the files that no output may replace.
func (j *job) protectedFiles() []os.FileInfo {
	files := slices.Clone(j.infos)
	if j.hasher != nil {
		files = append(files, j.hasher.seed.info)
	}
	return files
}

// start begins the summary, and its clock.
func (j *job) start() {
	j.summary = &render.Summary{Inputs: []render.InputSummary{}, Method: j.method.Name(), Kernel: j.tier, Check: j.methodFlags.check.name(), Auto: j.chosen}
	j.started = time.Now()
}

// eachFile hands use one open input after another, until it says that there is enough.
//
// A signal ends a device or a pipe, which has no other end. A regular file has one,
// so a run that stops short of it fails, and its output does not pass for complete.
func (j *job) eachFile(use func(*input) (isEnough bool, err error)) error {
	for i, name := range j.names {
		in, err := j.open(name)
		isEnough := false
		if err == nil {
			in.needsItsEnd = !in.isLive()
			isEnough, err = use(in)
		}
		if errors.Is(err, device.ErrInterrupted) {
			return cmp.Or(j.refuseUnread(i), err)
		}
		if isEnough || err != nil {
			return err
		}
	}
	return nil
}

// refuseUnread returns the failure of an interrupted run, if the inputs from one on hold a regular file.
func (j *job) refuseUnread(from int) error {
	for i := from; i < len(j.names); i++ {
		if j.infos[i].Mode().IsRegular() {
			return ui.Failed("interrupted before the end of "+device.DisplayName(j.names[i]), "run it again, or ask for only a part with -n or --count")
		}
	}
	return nil
}

// streamOf returns what a stream is made of for an open input.
func (j *job) streamOf(in *input) (flips io.Reader, opts []stream.Option, err error) {
	opts = j.streamOptions
	if j.hasher != nil {
		width, _ := in.Layout()
		if err := j.hasher.fit(width); err != nil {
			return nil, nil, err
		}
		opts = append(slices.Clip(opts), stream.WithMethod(j.hasher.latest))
	}
	flips, err = fastestForm(in, j.options)
	return flips, opts, err
}

// newCheck begins to pass on what a consumer finds in an input.
func (j *job) newCheck(in *input, by consumer) *check {
	c := &check{all: j.inputs, earlier: j.checked, in: in, by: by, stops: j.methodFlags.check.stops(), hashes: j.hasher != nil}
	j.checked = append(j.checked, in.name)
	return c
}

// showWait shows the wait for a live input, if output waits for whole frames or blocks of it.
func (j *job) showWait(in *input, opts []stream.Option) (stop func()) {
	switch {
	case !in.isLive():
	case j.hasher != nil && j.methodFlags.check.stops():
		return in.showWait(heldGoal(j.methodFlags.frame.value))
	case j.hasher != nil:
		return in.showWait(blockGoal(j.hasher))
	default:
		width, lanes := j.methodFlags.layoutOf(in)
		if j.methodFlags.waitsForFrames(j.method, width, lanes) {
			return in.showWait(frameGoal(j.methodFlags.frame.value, width, lanes, opts))
		}
	}
	return func() {}
}

// record adds to the summary what a consumer has taken from an input.
func (j *job) record(in *input, by consumer) {
	stats, coverage := by.Stats(), by.Coverage()
	width, lanes := in.Layout()
	// Draws may have used fewer flips than the check has seen.
	samples := func(flips int64) int64 { return min(flips, stats.FlipsIn) / int64(width) }
	s := j.summary
	s.Inputs = append(s.Inputs, render.InputSummary{
		Name: in.name, DisplayName: in.displayName(), Format: in.Format(), Description: in.Description(), Width: width, Lanes: lanes,
		Samples: samples(stats.FlipsIn), Heads: stats.Heads, SkippedLines: in.capture.SkippedLines(),
		Watched: samples(coverage.Watched), Tested: samples(coverage.Tested),
	})
	hasModelCheck := j.hasher == nil && j.methodFlags.check.mode() != stream.CheckOff
	if hasModelCheck && stats.FlipsIn > 0 && by.Misfit() == nil && by.Sensitivity() > stream.ShortSensitivity {
		s.Inputs[len(s.Inputs)-1].SmallestCorrelation = by.Sensitivity()
	}
	s.MisfitFound = s.MisfitFound || by.Misfit() != nil
	s.FlipsIn += stats.FlipsIn
	s.Heads += stats.Heads
	s.BlocksDropped += stats.BlocksDropped
	s.BitsOut += stats.BitsOut
	s.BytesIn = j.count.Load()
	s.Seconds = time.Since(j.started).Seconds()
}

// finish completes the summary of a job whose output took so many fair bits, and hands it to the reporter.
func (j *job) finish(usedBits int64) {
	j.summary.Interrupted = j.interrupt.Happened()
	if j.hasher != nil {
		j.summary.Guarantee = j.hasher.guarantee(usedBits, j.report)
	}
	j.report.SetSummary(j.summary)
}

// yieldHint says how to get more output: by cascade, or by a last resort where that is already in use.
func (j *job) yieldHint(lastResort string) string {
	switch {
	case j.hasher != nil:
		return j.hasher.yieldHint()
	case j.methodFlags.name == "cascade":
		return moreInputHint + ", or " + lastResort
	}
	return moreInputHint + ", or keep more of it with -m cascade"
}

// moreInputHint must not lead anyone to lengthen a file until it gives enough, which biases the output.
const moreInputHint = "put new input in a second file and name both, as adding to the first would bias the output"

// showReading shows how much of the inputs has been read.
func (j *job) showReading() { j.report.ShowBytes("reading", &j.count, j.size()) }
