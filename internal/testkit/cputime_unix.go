//go:build unix

package testkit

import (
	"time"

	"golang.org/x/sys/unix"
)

// CPUTime returns the time for which this process has run, if the system tells.
func CPUTime() (time.Duration, bool) {
	var usage unix.Rusage
	err := unix.Getrusage(unix.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err == nil
}
