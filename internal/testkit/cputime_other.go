//go:build !unix

package testkit

import "time"

// CPUTime returns the time for which this process has run, if the system tells.
func CPUTime() (time.Duration, bool) { return 0, false }
