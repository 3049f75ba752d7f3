//go:build !unix

package cli

import (
	"errors"
	"os"
)

const (
	ownScreen = "CONOUT$"
	endKeys   = "Ctrl-Z Enter"
)

// os.SameFile cannot tell devices apart on Windows.
func namesOwnTerminal(name string, _ os.FileInfo) bool {
	return name == stdinName && isTerminal(os.Stdin)
}

// On Windows only a console is a terminal, and a serial port cooks nothing.
func isOwnTerminal(f *os.File) bool { return isTerminal(f) }

func makeRaw(*os.File) (restore func(), err error) { return nil, errors.ErrUnsupported }
