package stream

import (
	"io"
	"sync"
	"time"
)

// A pipeline hands finished jobs to its Reader in the order of the input.
//
// With nothing under way, the Reader's own goroutine leads: it loads and runs the
// next job. That is all that happens without concurrency, or while a source
// trickles. Otherwise workers join in. From a store, they and the Reader's
// goroutine each fetch their own frames. At any other source the workers take
// turns, and the Reader's goroutine stays away, since a read may stall.
//
// A worker never waits for the Reader: when no job is free it ends, and the Reader
// starts another as it frees one.
type pipeline struct {
	*plan
	checker *checker

	turn   sync.Mutex // held during a load in turn
	intake intake

	mu      sync.Mutex
	changed sync.Cond // a job is ready, or a worker has ended
	queue   []*job    // jobs under way, oldest first
	open    *job      // has the start of the next frame
	free    []*job
	jobs    int
	phase   int // how far into a byte the output of the aligned jobs ends
	workers int
	paused  bool   // only a job that leads may start
	work    func() // p.worker, bound once so that starting it allocates nothing
}

// A stage is how far a job in the queue has come.
type stage int

const (
	running stage = iota
	extracted
	aligning
	ready
)

func newPipeline(plan *plan) *pipeline {
	p := &pipeline{plan: plan}
	p.changed.L, p.work = &p.mu, p.worker
	return p
}

// start readies a pipeline that has no workers for a source, or for a Writer's loans.
func (p *pipeline) start(src io.Reader, lent *loan) {
	if p.open != nil {
		p.queue, p.open = append(p.queue, p.open), nil
	}
	p.dropQueue()
	p.intake.reset(p.plan, src, lent)
	p.checker = p.checker.start(p.plan, src)
}

// next returns the next job, run. The Reader has pending bits left, and its
// caller wants so many.
func (p *pipeline) next(pending, wanted int) *job {
	j := p.awaitOldest(pending, wanted)
	if !j.missed {
		p.intake.passOver(j)
		return j
	}
	// The later jobs may have found what a plain read would never reach.
	p.halt(forever)
	p.dropQueue()
	j.err = p.intake.leaveFile(j)
	return j
}

func (p *pipeline) awaitOldest(pending, wanted int) *job {
	p.mu.Lock()
	for len(p.queue) == 0 || p.queue[0].stage != ready {
		leads := len(p.queue) == 0 && p.workers == 0
		if !leads && !p.canFetch() {
			p.changed.Wait()
			continue
		}
		if leads {
			p.paused, p.phase = true, pending%8
			p.intake.halted.Store(false)
		}
		t := p.begin()
		t.leads, t.wanted = leads, wanted
		p.mu.Unlock()
		if t.inTurn() {
			p.turn.Lock()
		}
		p.perform(t)
		p.mu.Lock()
	}
	j := p.queue[0]
	p.queue = p.queue[:copy(p.queue, p.queue[1:])]
	p.mu.Unlock()
	return j
}

// release takes back a job from next.
func (p *pipeline) release(j *job) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if j.staysOpen() {
		p.open = j
		return
	}
	j.empty()
	p.free = append(p.free, j)
	p.startWorkers()
}

func (p *pipeline) dropQueue() {
	for _, j := range p.queue {
		j.empty()
	}
	p.free, p.queue = append(p.free, p.queue...), p.queue[:0]
}

// The times that halt can be given, besides any between.
const (
	atOnce  time.Duration = 0
	forever time.Duration = -1
)

// halt ends all reading ahead until the queue has been used up. It waits so long
// for the workers to end, and reports whether they have.
func (p *pipeline) halt(patience time.Duration) (idle bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.paused = true
	p.intake.halted.Store(true)
	if p.workers == 0 || patience == atOnce {
		return p.workers == 0
	}
	late := false
	if patience != forever {
		defer time.AfterFunc(patience, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			late = true
			p.changed.Signal()
		}).Stop()
	}
	for p.workers > 0 && !late {
		p.changed.Wait()
	}
	return p.workers == 0
}

// available returns the number of jobs that could begin.
func (p *pipeline) available() int {
	if p.paused {
		return 0
	}
	return len(p.free) + p.mostJobs - p.jobs
}

func (p *pipeline) canFetch() bool { return p.available() > 0 && p.intake.storedFrames(p.plan) > 0 }

// begin queues a job, with frames from the store if there are any.
func (p *pipeline) begin() task {
	j := p.open
	if p.open = nil; j == nil {
		if last := len(p.free) - 1; last >= 0 {
			j, p.free = p.free[last], p.free[:last]
		} else {
			j, p.jobs = &job{plan: p.plan}, p.jobs+1
		}
		if p.intake.storedFrames(p.plan) > 0 {
			p.intake.reserve(j)
		}
	}
	j.stage, p.queue = running, append(p.queue, j)
	return task{job: j, phase: p.phase}
}
