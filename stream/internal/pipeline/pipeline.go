package pipeline

import (
	"io"
	"time"

	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// A Pipeline hands finished jobs to its consumer in the order of the input. It
// needs no closing, since its goroutines end when they have nothing to do.
type Pipeline struct{ scheduler }

// New returns a Pipeline that has no source yet.
func New(plan Plan) *Pipeline {
	p := new(Pipeline)
	p.init(plan)
	return p
}

// Plan returns the pipeline's own plan, which must not change once a job has begun.
func (p *Pipeline) Plan() *Plan { return &p.plan }

// Source returns the source that was given to Start.
func (p *Pipeline) Source() io.Reader { return p.frames.src }

// Start readies a pipeline that is new or idle for the flips of src, or for those
// of buffer if that is not nil. It reads nothing, and drops what was read ahead of an
// earlier source. Each frame is scanned for check, unless that is nil.
func (p *Pipeline) Start(src io.Reader, buffer *CallerBuffer, check *monitor.Monitor) {
	p.queue.dropAll()
	p.frames.reset(&p.plan, src, buffer)
	p.check = check
}

// Next returns the next job, which has run and may have given nothing. The job
// before it must have been released.
//
// The consumer has pending bits left of that job, fewer than 64. The output starts
// so that, if they are put in front of it, they start on a byte. The consumer could
// use wanted bits more, which matters only to [Config.Scarce].
func (p *Pipeline) Next(pending, wanted int) *Job {
	j := p.awaitOldest(pending, wanted)
	if !j.place.missed {
		p.frames.passOver(j)
		return j
	}
	// The later jobs may have found what a plain read would never reach.
	p.Halt(Forever)
	p.queue.dropUnderWay()
	j.Err = p.frames.leaveFile(j)
	return j
}

// awaitOldest takes the oldest job once it is ready, and meanwhile runs any job
// that the consumer may.
func (p *Pipeline) awaitOldest(pending, wanted int) *Job {
	p.mu.Lock() // with no deferred unlock, as a source may end this goroutine while mu is free
	for !p.queue.isOldestReady() {
		leads := len(p.queue.underWay) == 0 && p.workers == 0
		if !leads && !p.canFetch() {
			p.changed.Wait()
			continue
		}
		if leads {
			p.paused = true
			p.phase = pending % 8
			p.frames.halted.Store(false)
		}
		t := p.begin()
		t.leads, t.wanted = leads, wanted
		p.mu.Unlock()
		if t.job.loadsInTurn() {
			p.turn.Lock()
		}
		p.perform(t)
		p.mu.Lock()
	}
	j := p.queue.pop()
	p.mu.Unlock()
	return j
}

// Release takes back a job from Next, with all of its memory.
func (p *Pipeline) Release(j *Job) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if j.staysOpen() {
		p.queue.open = j
		return
	}
	p.queue.recycle(j)
	p.startWorkers()
}

// Resume forgets the error of the source that the last job ended with, so that
// Next reads on. The open frame goes on where it stopped. It returns an error that is final.
func (p *Pipeline) Resume(err error) error { return p.frames.resume(err) }

// The timeouts that [Pipeline.Halt] can be given, besides any between.
const (
	NoWait  time.Duration = 0
	Forever time.Duration = -1
)

// Halt ends all reading ahead until Next has used up the jobs under way, so nothing
// is lost. It waits up to timeout for the workers to end, and reports whether they have.
func (p *Pipeline) Halt(timeout time.Duration) (idle bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.paused = true
	p.frames.halted.Store(true)
	if p.workers == 0 || timeout == NoWait {
		return p.workers == 0
	}
	timedOut := false
	if timeout != Forever {
		timer := time.AfterFunc(timeout, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			timedOut = true
			p.changed.Signal()
		})
		defer timer.Stop()
	}
	for p.workers > 0 && !timedOut {
		p.changed.Wait()
	}
	return p.workers == 0
}
