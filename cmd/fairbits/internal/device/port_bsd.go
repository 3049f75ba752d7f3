//go:build darwin || dragonfly || freebsd || netbsd || openbsd

package device

import "golang.org/x/sys/unix"

const (
	getModes, setModes = unix.TIOCGETA, unix.TIOCSETA

	systemCookingInput = 0
	systemCookingLocal = unix.IEXTEN // here Ctrl-V and Ctrl-O act even without line editing
)

func dropQueued(fd int) error { return unix.IoctlSetPointerInt(fd, unix.TIOCFLUSH, unix.TCIFLUSH) }
