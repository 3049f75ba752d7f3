//go:build !unix

package cli

import (
	"errors"
	"os"
)

// On Windows only a console is a terminal, and a serial port cooks nothing.
func isOwnTerminal(f *os.File) bool { return isTerminal(f) }

func makeRaw(*os.File) (restore func(), err error) { return nil, errors.ErrUnsupported }
