package stream

import (
	"io"
	"runtime"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
)

// A pipeline hands finished jobs to its Reader in the order of the input.
//
// With nothing under way, the Reader's own goroutine loads and runs the next
// job; that is all that happens without concurrency, or while a source
// trickles. Otherwise workers take turns at the source and extract side by
// side. A worker never waits for the Reader: when no job is free it ends, and
// the Reader starts another as it frees one.
type pipeline struct {
	*plan
	checker *checker

	turn   sync.Mutex // held while a worker uses the intake
	intake intake

	mu       sync.Mutex
	finished sync.Cond // a job is done, or a worker has ended
	queue    []*job    // loaded jobs, oldest first
	free     []*job
	jobs     int
	workers  int
	paused   bool   // workers must leave the source alone
	work     func() // p.worker, bound once so that starting it allocates nothing
}

func newPipeline(plan *plan, src io.Reader) *pipeline {
	p := &pipeline{plan: plan}
	p.finished.L, p.work = &p.mu, p.worker
	p.restart(src)
	return p
}

// next returns the next job, run. Its output is either in direct, or in its own
// Writer, which is then returned.
func (p *pipeline) next(direct *bitpack.Writer) (*job, *bitpack.Writer) {
	p.mu.Lock()
	for len(p.queue) > 0 && !p.queue[0].done || len(p.queue) == 0 && p.workers > 0 {
		p.finished.Wait()
	}
	if len(p.queue) > 0 {
		j := p.queue[0]
		p.queue = p.queue[:copy(p.queue, p.queue[1:])]
		p.mu.Unlock()
		return j, &j.out
	}
	// A job that stayed open was the last one freed, so it is the one taken here.
	j := p.take()
	p.mu.Unlock()

	p.intake.load(j)
	if p.concurrency > 1 {
		p.mu.Lock()
		// Workers pay only while the source fills whole frames at a time.
		p.paused = j.err != nil || j.staysOpen() || j.seen > 0
		p.startWorkers()
		p.mu.Unlock()
	}
	j.run(direct, p.checker)
	return j, nil
}

// release takes back a job from next.
func (p *pipeline) release(j *job) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, j)
	if p.concurrency > 1 {
		p.startWorkers()
	}
}

// stop ends all reading ahead. It does not wait, since a source may have stalled.
func (p *pipeline) stop() (idle bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.paused = true
	return p.workers == 0
}

// restart readies an idle pipeline for another source.
func (p *pipeline) restart(src io.Reader) {
	p.free, p.queue = append(p.free, p.queue...), p.queue[:0]
	for _, j := range p.free {
		j.abandon()
	}
	p.intake.reset(src)
	p.checker = p.checker.start(p.plan, src)
}

// available returns the number of jobs that could be taken. Two more than the
// workers lets each start another while the Reader drains its last.
func (p *pipeline) available() int { return len(p.free) + p.concurrency + 2 - p.jobs }

func (p *pipeline) take() *job {
	if len(p.free) == 0 {
		p.jobs++
		return newJob(p.plan)
	}
	j := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	return j
}

func (p *pipeline) startWorkers() {
	for n := min(p.available(), p.concurrency-p.workers); n > 0 && !p.paused; n-- {
		p.workers++
		go p.work()
	}
}

func (p *pipeline) worker() {
	for j := p.claim(); j != nil; j = p.claim() {
		j.out.Reset()
		j.run(&j.out, p.checker)
		p.mu.Lock()
		j.done = true
		p.finished.Signal()
		p.mu.Unlock()
		// With a worker on every core, the Reader would otherwise run only once
		// they had all starved.
		runtime.Gosched()
	}
}

// claim queues and loads a job for a worker, or else retires the worker.
func (p *pipeline) claim() *job {
	p.awaitTurn()
	defer p.turn.Unlock()
	p.mu.Lock()
	if p.paused || p.available() == 0 {
		p.workers--
		p.finished.Signal()
		p.mu.Unlock()
		return nil
	}
	j := p.take()
	j.done, p.queue = false, append(p.queue, j)
	p.mu.Unlock()

	p.intake.load(j)
	if j.err != nil || j.staysOpen() {
		p.stop()
	}
	return j
}

// awaitTurn yields a few times before it sleeps. A read from memory or the page
// cache is over sooner than a sleeping thread wakes.
func (p *pipeline) awaitTurn() {
	const yields = 200
	for range yields {
		if p.turn.TryLock() {
			return
		}
		runtime.Gosched()
	}
	p.turn.Lock()
}
