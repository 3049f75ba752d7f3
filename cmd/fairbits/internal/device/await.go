package device

import (
	"context"
	"errors"
	"time"
)

// ErrInterrupted is the error of a call whose context has ended.
var ErrInterrupted = errors.New("interrupted")

// arrivalGrace is how long a call may still take once its context has ended. What
// has already arrived is part of the capture.
const arrivalGrace = 10 * time.Millisecond

// Await runs a call that may block for ever, and abandons it when ctx ends.
func Await[T any](ctx context.Context, call func() (T, error)) (T, error) {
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
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(arrivalGrace):
		var none T
		return none, ErrInterrupted
	}
}
