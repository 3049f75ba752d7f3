package pipeline

import (
	"runtime"
	"sync"

	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// A scheduler runs the jobs of a pipeline, on workers or on the consumer's goroutine.
//
// With nothing under way, the consumer leads: it loads and runs the next job itself.
// That is all that happens with one thread, or while a source trickles. Otherwise
// workers join in. From a store, they and the consumer each fetch their own frames.
// At any other source the workers take turns, and the consumer stays away, since a
// read may stall.
//
// A worker never waits for the consumer: when no job is spare it ends, and the
// consumer starts another as it releases one.
type scheduler struct {
	plan  Plan
	check *monitor.Monitor // or nil

	turn   sync.Mutex // held during a load in turn
	frames frameReader

	mu      sync.Mutex // guards the fields below, and reservations in a store
	changed sync.Cond  // a job is ready, or a worker has ended
	queue   jobQueue
	phase   int // how far into a byte the output of the aligned jobs ends
	workers int
	paused  bool // only a job that leads may start

	boundWork func() // work, bound once so that starting a worker allocates nothing
}

// A task is a job that one goroutine is to load and run.
type task struct {
	job    *Job
	phase  int  // at which the output will start, unless an earlier job is still running
	leads  bool // the consumer runs it, with nothing else under way
	wanted int  // the fair bits that the consumer has asked for
}

func (s *scheduler) init(plan Plan) {
	s.plan = plan
	s.changed.L = &s.mu
	s.boundWork = s.work
}

// startable returns the number of jobs that could begin. Its caller holds mu.
func (s *scheduler) startable() int {
	if s.paused {
		return 0
	}
	return s.queue.spare(&s.plan)
}

// canFetch reports whether a job could begin on frames of the store. Its caller holds mu.
func (s *scheduler) canFetch() bool { return s.startable() > 0 && s.frames.storedFrames(&s.plan) > 0 }

// begin queues a job, with frames from the store if there are any. Its caller holds mu.
func (s *scheduler) begin() task {
	j, isEmpty := s.queue.push(&s.plan)
	if isEmpty {
		s.frames.reserve(j)
	}
	return task{job: j, phase: s.phase}
}

// startWorkers starts as many workers as have a job and a thread. Its caller holds mu.
func (s *scheduler) startWorkers() {
	most := s.plan.Threads
	if most == 1 {
		return
	}
	if s.frames.store != nil {
		if !s.canFetch() {
			return
		}
		most-- // the consumer is one of the threads
	}
	for range min(s.startable(), most-s.workers) {
		s.workers++
		go s.boundWork()
	}
}

// work is the life of a worker.
func (s *scheduler) work() {
	defer s.retire()
	takesTurns := s.frames.store == nil // which changes only while there is no worker
	for {
		t, ok := s.claim(takesTurns)
		if !ok {
			return
		}
		s.perform(t)
		if takesTurns {
			// With a worker on every core, the consumer would otherwise run only once
			// they had all starved.
			runtime.Gosched()
		}
	}
}

func (s *scheduler) retire() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.workers--
	s.changed.Signal()
}

// claim begins a job for a worker, if it can. A job that is loaded in turn comes with the turn.
func (s *scheduler) claim(takesTurns bool) (_ task, ok bool) {
	if takesTurns {
		s.awaitTurn()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if takesTurns && s.startable() > 0 || s.canFetch() {
		return s.begin(), true
	}
	if takesTurns {
		s.turn.Unlock()
	}
	return task{}, false
}

// awaitTurn yields a few times before it sleeps. A read from memory or the page
// cache is over sooner than a sleeping thread wakes.
func (s *scheduler) awaitTurn() {
	const yields = 200
	for range yields {
		if s.turn.TryLock() {
			return
		}
		runtime.Gosched()
	}
	s.turn.Lock()
}

// perform takes a job to its end, whatever the source and the method do. If the job
// loads in turn, the caller holds the turn, and perform passes it on.
func (s *scheduler) perform(t task) {
	returned := false
	defer func() {
		if !returned {
			t.job.Err = ErrPanicked
			t.job.Panic = newPanic(recover())
		}
		s.finish(t.job)
	}()
	s.load(t)
	t.job.run(s.check)
	returned = true
}

// load gives a job its input, and then passes on the turn.
func (s *scheduler) load(t task) {
	j := t.job
	flows := false // so that a panic pauses the workers too
	defer func() {
		if s.plan.Threads > 1 && (!flows || t.leads) {
			s.setFlowing(flows)
		}
		if j.loadsInTurn() {
			s.turn.Unlock()
		}
	}()
	j.prepare(t.phase)
	if j.loadsInTurn() {
		s.frames.loadInTurn(j, t.wanted)
	} else {
		j.place.missed = !s.frames.store.fetch(j)
	}
	flows = j.hasWholeFrames()
}

// setFlowing starts or pauses the workers. They pay only while the source fills
// whole frames at a time.
func (s *scheduler) setFlowing(flows bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.paused = !flows
	s.startWorkers()
}

// finish aligns each job whose place in the output is known, so that the consumer
// can hand out its bytes from where they are.
func (s *scheduler) finish(done *Job) {
	s.mu.Lock()
	defer s.mu.Unlock()
	done.stage = extracted
	for j := s.queue.nextToAlign(); j != nil; j = s.queue.nextToAlign() {
		phase := s.phase
		s.phase = (phase + j.outBits()) % 8
		j.stage = aligning
		s.mu.Unlock()
		j.align(phase)
		s.mu.Lock()
		j.stage = ready
		s.changed.Signal()
	}
}
