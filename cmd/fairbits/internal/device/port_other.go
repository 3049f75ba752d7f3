//go:build !unix

package device

import (
	"errors"
	"os"
)

const (
	ownScreen = "CONOUT$"
	// EndKeys is what the user presses to end typed input.
	EndKeys = "Ctrl-Z Enter"
)

// NamesOwnTerminal reports whether an input is the console at which the user types.
// It goes by the name, as os.SameFile cannot tell devices apart on Windows.
func NamesOwnTerminal(name string, _ os.FileInfo) bool {
	return name == StdinName && IsTerminal(os.Stdin)
}

// isOwnTerminal need not rule out ports: on Windows only a console is a terminal, and
// a serial port cooks nothing.
func isOwnTerminal(f *os.File) bool { return IsTerminal(f) }

func makeRaw(*os.File) (restore func(), err error) { return nil, errors.ErrUnsupported }
