package stream

import "io"

// Stats counts the work done so far. Input is taken up to a few frames at a
// time, so the counts can run ahead of what has been read.
type Stats struct {
	FlipsIn       int64 // bits of input; a sample counts as its width
	Heads         int64 // those of them that were 1
	BlocksDropped int64 // blocks whose flips all agreed, if the method has blocks
	BitsOut       int64 // fair bits made
}

// A tally follows the jobs of one source in order, and decides where the output ends.
type tally struct {
	stats   Stats
	idle    int64 // flips since the end of the last frame that gave output
	yielded bool  // the open frame has given output

	err       error
	resumable bool   // err is the source's, and more input may follow it
	crash     *crash // yet to be raised
}

// account takes in a job's counts and error, and returns how many of its bits
// come before the error.
func (t *tally) account(j *job, check *checker) (valid int) {
	for i := range j.pieces {
		p := &j.pieces[i]
		t.stats.FlipsIn += int64(p.flips)
		t.stats.Heads += int64(p.heads)
		if check.take(j, p); t.stopsAtMisfit(j.check, check) {
			return valid
		}
		valid += p.bits
		t.stats.BlocksDropped += int64(p.dropped)
		t.stats.BitsOut += int64(p.bits)
		t.idle, t.yielded = t.idle+int64(p.flips), t.yielded || p.bits > 0
		switch {
		case !p.endsFrame:
		case t.yielded:
			t.idle, t.yielded = 0, false
		case j.stuckLimit > 0 && t.idle >= j.stuckLimit:
			t.err = &StuckError{t.idle}
			return valid
		}
	}
	t.err, t.crash = j.err, j.crash
	t.resumable = j.err != nil && j.err != io.EOF && j.err != errCrashed
	if t.err == io.EOF && check != nil {
		check.End()
		t.stopsAtMisfit(j.check, check)
	}
	return valid
}

// stopsAtMisfit makes a misfit the error if the check is strict, and reports whether it did.
func (t *tally) stopsAtMisfit(mode CheckMode, check *checker) bool {
	if mode != CheckStrict || check.finding() == nil {
		return false
	}
	t.err = check.finding()
	return true
}

// failure returns the error, but first raises a panic that caused it.
func (t *tally) failure() error {
	if c := t.crash; c != nil {
		t.crash = nil
		c.raise()
	}
	return t.err
}
