package stream

import (
	"io"

	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// A progress follows the jobs of one source in order, and decides where the output ends.
type progress struct {
	stats   Stats
	idle    int64      // flips since the end of the last frame that gave output
	yielded bool       // the open frame has given output
	still   standstill // kept only for a check that withholds output

	err       error
	resumable bool            // err is the source's, and more input may follow it
	panic     *pipeline.Panic // yet to be raised
}

// account takes in a job's results and error, and returns how many bits of its
// output come before the error. The output of a frame counts only once the check
// has seen that frame.
func (p *progress) account(j *pipeline.Job, check *checker, stuckLimit int64) (valid int) {
	for i := range j.Results {
		r := &j.Results[i]
		p.stats.FlipsIn += int64(r.Flips)
		p.stats.Heads += int64(r.Heads)
		check.take(j, r, valid)
		if misfit := check.fatalFinding(); misfit != nil {
			p.err = misfit
			return valid
		}
		valid += r.BitsOut
		p.stats.BlocksDropped += int64(r.Dropped)
		p.stats.BitsOut += int64(r.BitsOut)
		p.countIdle(r)
		if r.EndsFrame && check.withholds() {
			model := check.config.Model
			p.still.add(j.Input(r).Bits, model.Width*model.Lanes)
		}
		if r.EndsFrame && isStuck(p.idle, stuckLimit) {
			p.err = &StuckError{p.idle}
			return valid
		}
	}
	p.err, p.panic = j.Err, j.Panic
	p.resumable = isResumable(j.Err)
	if j.Err == io.EOF {
		check.end()
		if misfit := check.fatalFinding(); misfit != nil {
			p.err = misfit
		} else if stuckLimit > 0 && p.still.isDeath(p.stats) {
			p.err = &StuckError{p.still.flips}
		}
	}
	return valid
}

// countIdle adds a result's flips to the idle ones, and starts again after a frame that gave output.
func (p *progress) countIdle(r *pipeline.FrameResult) {
	p.idle += int64(r.Flips)
	p.yielded = p.yielded || r.BitsOut > 0
	if r.EndsFrame && p.yielded {
		p.idle, p.yielded = 0, false
	}
}

// isStuck reports whether so many flips that gave nothing reach the limit of [WithStuckLimit].
func isStuck(idle, limit int64) bool { return limit > 0 && idle >= limit }

// isResumable reports whether more input may follow the error of a job.
func isResumable(err error) bool { return err != nil && err != io.EOF && err != pipeline.ErrPanicked }

// failure returns the error, but first raises a panic that caused it.
func (p *progress) failure() error {
	if cause := p.panic; cause != nil {
		p.panic = nil
		cause.Raise()
	}
	return p.err
}
