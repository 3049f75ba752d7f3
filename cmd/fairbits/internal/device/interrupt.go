package device

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// writeGrace is how long a write may block after a signal.
	writeGrace = time.Second
	// duplicateWindow is the time within which signals count as one. Programs such
	// as timeout send one signal twice.
	duplicateWindow = writeGrace / 4
)

// An Interrupt turns the first signal into an orderly end of the input. A second
// one, or output that nobody takes, ends the process.
type Interrupt struct {
	ctx context.Context
	// writes counts the starts and ends of writes that may block, so it is odd during one.
	writes atomic.Int64
}

// WatchSignals starts to watch. When the process must end, it restores the port
// being read and calls abort with the reason.
func WatchSignals(abort func(reason string)) *Interrupt {
	ctx, cancel := context.WithCancel(context.Background())
	i := &Interrupt{ctx: ctx}
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// nohup, and a script that starts a background job, mean these not to end it.
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	// A closed pipe is then an error of the write, which leaves time to tidy up.
	signal.Ignore(syscall.SIGPIPE)
	go func() {
		<-signals
		cancel()
		reason := i.waitForSecondSignal(signals)
		restorePort()
		abort(reason)
	}()
	return i
}

// waitForSecondSignal also returns once a write has blocked for writeGrace.
func (i *Interrupt) waitForSecondSignal(signals <-chan os.Signal) (reason string) {
	time.Sleep(duplicateWindow)
	for len(signals) > 0 {
		<-signals
	}
	for {
		before := i.writes.Load()
		select {
		case <-signals:
			return "interrupted again, so the output is unfinished"
		case <-time.After(writeGrace):
			wasWriting := before%2 == 1
			if wasWriting && i.writes.Load() == before {
				return "interrupted while nothing was taking the output"
			}
		}
	}
}

// Context returns a context that ends at the first signal.
func (i *Interrupt) Context() context.Context { return i.ctx }

// Happened reports whether a signal has come.
func (i *Interrupt) Happened() bool { return i.ctx.Err() != nil }

// BeginWrite marks the start of a write that may block.
func (i *Interrupt) BeginWrite() { i.writes.Add(1) }

// EndWrite marks the end of that write.
func (i *Interrupt) EndWrite() { i.writes.Add(1) }
