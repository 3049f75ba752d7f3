package pipeline

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrPanicked is the error of a job whose source or method did not return.
var ErrPanicked = errors.New("stream: the source or the method panicked, or ended its goroutine")

// A Panic is a recovered panic, on its way to the consumer's goroutine.
type Panic struct {
	value any
	stack []byte
}

// newPanic takes the result of recover, which is nil after [runtime.Goexit].
func newPanic(value any) *Panic {
	if value == nil {
		return nil
	}
	return &Panic{value, debug.Stack()}
}

// Raise panics with the same value. A program that does not recover prints both
// of these panics, and so shows where the first one began.
func (p *Panic) Raise() {
	defer panic(p.value)
	panic(fmt.Sprintf("stream: the source or the method panicked in %s", p.stack))
}
