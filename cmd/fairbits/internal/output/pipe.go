package output

import (
	"errors"
	"syscall"
)

// What a write to a closed pipe gives on Windows, where syscall.EPIPE never occurs.
const (
	windowsBrokenPipe   syscall.Errno = 109 // ERROR_BROKEN_PIPE
	windowsNoData       syscall.Errno = 232 // ERROR_NO_DATA
	windowsNotConnected syscall.Errno = 233 // ERROR_PIPE_NOT_CONNECTED
)

// isClosedPipe reports whether, on the system that GOOS names, err says that the
// output's reader has gone.
func isClosedPipe(err error, system string) bool {
	if system == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData) || errors.Is(err, windowsNotConnected)
	}
	return errors.Is(err, syscall.EPIPE)
}
