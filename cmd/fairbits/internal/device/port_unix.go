//go:build unix

package device

import (
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

const (
	ownScreen = "/dev/tty"
	// EndKeys is what the user presses to end typed input.
	EndKeys = "Ctrl-D"
)

// isOwnTerminal tells the terminal at which the user types from a serial port.
//
// To control the process is not enough: a service has no terminal, so the first
// port that its shell opens for reading becomes that. A user's terminal is also
// handed on for writing.
func isOwnTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || !IsTerminal(f) {
		return false
	}
	if alias, err := os.Stat(ownScreen); err == nil && os.SameFile(info, alias) {
		return true
	}
	writesToIt := func(stream *os.File) bool {
		other, statErr := stream.Stat()
		flags, err := unix.FcntlInt(stream.Fd(), unix.F_GETFL, 0)
		return statErr == nil && err == nil && os.SameFile(info, other) && flags&unix.O_ACCMODE != unix.O_RDONLY
	}
	// Under su -c no terminal has control, but messages still go to the user's.
	return writesToIt(os.Stderr) || controlsProcess(f) && slices.ContainsFunc([]*os.File{os.Stdin, os.Stdout}, writesToIt)
}

// NamesOwnTerminal is isOwnTerminal for an input that is not yet open. To open a
// port just to look would reset some boards.
func NamesOwnTerminal(_ string, info os.FileInfo) bool {
	if alias, err := os.Stat(ownScreen); err == nil && os.SameFile(info, alias) {
		return true
	}
	return slices.ContainsFunc([]*os.File{os.Stdin, os.Stdout, os.Stderr}, func(stream *os.File) bool {
		other, err := stream.Stat()
		return err == nil && os.SameFile(info, other) && isOwnTerminal(stream)
	})
}

func controlsProcess(terminal *os.File) bool {
	_, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	return err == nil
}

// The modes in which a driver acts on, changes or swallows some byte values.
const (
	cookingInput = unix.PARMRK | unix.INLCR | unix.IGNCR | unix.ICRNL | unix.IXON | systemCookingInput
	cookingLocal = unix.ICANON | unix.ISIG | systemCookingLocal
)

// stripsData reports whether the driver clears a top bit that is no parity bit.
func stripsData(modes unix.Termios) bool {
	return modes.Iflag&unix.ISTRIP != 0 && modes.Cflag&unix.CSIZE == unix.CS8
}

func cooks(modes unix.Termios) bool {
	return modes.Iflag&cookingInput != 0 || modes.Lflag&cookingLocal != 0 || stripsData(modes)
}

// rawModes leaves the line's speed, parity and character size as they are, which
// term.MakeRaw does not.
func rawModes(modes unix.Termios) unix.Termios {
	if stripsData(modes) {
		modes.Iflag &^= unix.ISTRIP
	}
	modes.Iflag &^= cookingInput | unix.BRKINT
	// Otherwise a break or a damaged character is read as a zero that was never sent.
	// Linux looks for damage only under INPCK, also on a line with no parity.
	modes.Iflag |= unix.IGNBRK | unix.IGNPAR | unix.INPCK
	modes.Lflag &^= cookingLocal | unix.IEXTEN | unix.ECHO | unix.ECHONL
	modes.Cc[unix.VMIN], modes.Cc[unix.VTIME] = 1, 0
	return modes
}

// makeRaw makes a port give its bytes as they were sent, and returns how to undo that.
func makeRaw(port *os.File) (restore func(), err error) {
	fd := int(port.Fd())
	before, err := unix.IoctlGetTermios(fd, getModes)
	if err != nil {
		return nil, err
	}
	raw := rawModes(*before)
	if err := unix.IoctlSetTermios(fd, setModes, &raw); err != nil {
		return nil, err
	}
	restore = func() { _ = unix.IoctlSetTermios(fd, setModes, before) } // fails only once the device is gone
	// What is queued has been cooked. It is dropped after the change, as bytes
	// that came between an earlier drop and the change would be cooked too.
	if cooks(*before) {
		if err := dropQueued(fd); err != nil {
			restore()
			return nil, err
		}
	}
	return restore, nil
}
