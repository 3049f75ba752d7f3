// Package readerr tells the errors after which a source may be read again from
// those that are final.
package readerr

import (
	"errors"
	"io"
	"io/fs"
	"slices"
)

// ErrBadCount is the error of a source that claims to have read less than nothing, or more than there was room for.
var ErrBadCount = errors.New("the source returned an impossible count")

// ErrFinal matches, by [errors.Is], the errors of this module that no retry can mend.
var ErrFinal = errors.New("the error is final")

// finalErrors say that there is nothing more to read.
var finalErrors = []error{ErrFinal, ErrBadCount, io.EOF, io.ErrUnexpectedEOF, io.ErrClosedPipe, fs.ErrClosed}

// IsTimeout reports an error such as [os.ErrDeadlineExceeded].
func IsTimeout(err error) bool {
	var timeout interface{ Timeout() bool }
	return err != nil && err != io.EOF && errors.As(err, &timeout) && timeout.Timeout()
}

// Resume returns nil if src may be read again after err, and otherwise the error that is final.
// A source that knows better says so by a method Resume() error.
func Resume(src io.Reader, err error) error {
	if slices.ContainsFunc(finalErrors, func(final error) bool { return errors.Is(err, final) }) {
		return err
	}
	if s, ok := src.(interface{ Resume() error }); ok {
		return s.Resume()
	}
	return nil
}

// Read is src.Read, with an error in place of a count that cannot be.
func Read(src io.Reader, p []byte) (int, error) {
	n, err := src.Read(p)
	if n < 0 || n > len(p) {
		return 0, ErrBadCount
	}
	return n, err
}
