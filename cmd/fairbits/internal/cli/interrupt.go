package cli

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

var errInterrupted = errors.New("interrupted")

// writeGrace is how long a write may block after a signal.
const writeGrace = time.Second

// An interrupt turns the first signal into an orderly end of the input. A second
// one, or output that nobody takes, ends the process.
type interrupt struct {
	stopped chan struct{}
	// writes counts the starts and ends of writes that may block, so it is odd during one.
	writes atomic.Int64

	mu      sync.Mutex
	restore func() // undoes what was done to the terminal being read
}

func watchSignals(report *reporter) *interrupt {
	i := &interrupt{stopped: make(chan struct{})}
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
		close(i.stopped)
		text := i.awaitImpatience(signals)
		i.setRestore(nil)
		report.abort(text)
	}()
	return i
}

func (i *interrupt) awaitImpatience(signals <-chan os.Signal) string {
	// Programs such as timeout send one signal twice, which is no second signal.
	for time.Sleep(writeGrace / 4); len(signals) > 0; {
		<-signals
	}
	for {
		before := i.writes.Load()
		select {
		case <-signals:
			return "interrupted again, so the output is unfinished"
		case <-time.After(writeGrace):
			if before%2 == 1 && i.writes.Load() == before {
				return "interrupted while nothing was taking the output"
			}
		}
	}
}

// setRestore restores the last terminal, and remembers how to restore the next.
func (i *interrupt) setRestore(next func()) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if i.restore != nil {
		i.restore()
	}
	i.restore = next
}

func (i *interrupt) happened() bool {
	select {
	case <-i.stopped:
		return true
	default:
		return false
	}
}

// await runs a call that may block for ever, and abandons it on an interrupt.
func await[T any](i *interrupt, call func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-i.stopped:
	}
	// What has already arrived is part of the capture.
	select {
	case err := <-done:
		return value, err
	case <-time.After(10 * time.Millisecond):
		var none T
		return none, errInterrupted
	}
}
