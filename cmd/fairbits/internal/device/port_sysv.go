//go:build aix || linux || solaris

package device

import "golang.org/x/sys/unix"

const (
	getModes, setModes = unix.TCGETS, unix.TCSETS

	systemCookingInput = unix.IUCLC
	systemCookingLocal = 0
)

func dropQueued(fd int) error { return unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) }
