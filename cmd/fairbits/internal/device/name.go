package device

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/term"
)

// StdinName is the name of standard input on a command line.
const StdinName = "-"

// DisplayName returns what messages call the input of a name.
func DisplayName(name string) string {
	if name == StdinName {
		return "standard input"
	}
	return fmt.Sprintf("%q", name)
}

// Stat describes an input without opening it.
func Stat(name string) (os.FileInfo, error) {
	if name == StdinName {
		return os.Stdin.Stat()
	}
	info, err := os.Stat(name)
	if err != nil {
		return nil, &os.PathError{Op: "read", Path: name, Err: errors.Unwrap(err)}
	}
	return info, nil
}

// IsTerminal reports whether f is a terminal, as on Unix a serial port also is.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
