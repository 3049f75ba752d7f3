package stream

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// errCrashed is the error of a stream whose source or method did not return.
var errCrashed = errors.New("stream: the source or the method panicked, or ended its goroutine")

// A crash is a panic on its way to the goroutine that uses the stream.
type crash struct {
	value any
	stack []byte
}

// newCrash takes the result of recover, which is nil after [runtime.Goexit].
func newCrash(value any) *crash {
	if value == nil {
		return nil
	}
	return &crash{value, debug.Stack()}
}

// raise panics with the same value. A program that does not recover prints both
// of these panics, and so shows where the first one began.
func (c *crash) raise() {
	defer panic(c.value)
	panic(fmt.Sprintf("stream: the source or the method panicked in %s", c.stack))
}
