package stream

import "runtime"

// A task is a job that one goroutine is to load and run.
type task struct {
	*job
	phase  int // at which its output will start, unless an earlier job is still running
	leads  bool
	wanted int // fair bits, by the Reader's caller
}

func (t task) inTurn() bool { return t.bits == 0 }

// startWorkers is called with the lock held.
func (p *pipeline) startWorkers() {
	most := p.threads
	if p.intake.store != nil {
		most-- // the Reader's goroutine is one of the threads
	}
	if p.threads == 1 || p.intake.store != nil && !p.canFetch() {
		return
	}
	for n := min(p.available(), most-p.workers); n > 0; n-- {
		p.workers++
		go p.work()
	}
}

func (p *pipeline) worker() {
	defer p.retire()
	takesTurns := p.intake.store == nil // which changes only while there is no worker
	for {
		t, ok := p.claim(takesTurns)
		if !ok {
			return
		}
		if p.perform(t); takesTurns {
			// With a worker on every core, the Reader would otherwise run only once
			// they had all starved.
			runtime.Gosched()
		}
	}
}

func (p *pipeline) retire() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.workers--
	p.changed.Signal()
}

// claim begins a job for a worker, if it can. A job that is loaded in turn comes with the turn.
func (p *pipeline) claim(takesTurns bool) (_ task, ok bool) {
	if takesTurns {
		p.awaitTurn()
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if takesTurns && p.available() > 0 || p.canFetch() {
		return p.begin(), true
	}
	if takesTurns {
		p.turn.Unlock()
	}
	return task{}, false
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

// perform takes a job to its end, whatever the source and the method do.
func (p *pipeline) perform(t task) {
	returned := false
	defer func() {
		if !returned {
			t.err, t.crash = errCrashed, newCrash(recover())
		}
		p.finish(t.job)
	}()
	p.load(t)
	t.run(p.checker)
	returned = true
}

// load gives a job its input, and then passes on the turn.
func (p *pipeline) load(t task) {
	// Workers pay only while the source fills whole frames at a time.
	flows := false
	defer func() {
		if p.threads > 1 && (!flows || t.leads) {
			p.mu.Lock()
			p.paused = !flows
			p.startWorkers()
			p.mu.Unlock()
		}
		if t.inTurn() {
			p.turn.Unlock()
		}
	}()
	if t.prepare(t.phase); t.inTurn() {
		p.intake.load(t.job, t.wanted)
	} else {
		t.missed = !p.intake.store.fetch(t.job)
	}
	flows = t.err == nil && !t.missed && !t.staysOpen() && t.seen == 0
}

// finish aligns each job whose place in the output is now known, so that the
// Reader can hand out its bytes from where they are.
func (p *pipeline) finish(done *job) {
	p.mu.Lock()
	defer p.mu.Unlock()
	done.stage = extracted
	for j := p.firstUnaligned(); j != nil && j.stage == extracted; j = p.firstUnaligned() {
		phase := p.phase
		j.stage, p.phase = aligning, (phase+j.out.Len()-j.outFrom)%8
		p.mu.Unlock()
		j.align(phase)
		p.mu.Lock()
		j.stage = ready
		p.changed.Signal()
	}
}

func (p *pipeline) firstUnaligned() *job {
	for _, j := range p.queue {
		if j.stage < aligning {
			return j
		}
	}
	return nil
}
