//go:build unix

package device

import (
	"testing"

	"golang.org/x/sys/unix"
)

// A pseudo-terminal always has eight bits and no parity, so this cannot be shown
// through the command.
func TestRawModeKeepsParityAndCharacterSize(t *testing.T) {
	for name, c := range map[string]struct {
		line   unix.Termios
		strips bool
	}{
		"7E1": {unix.Termios{Cflag: unix.CS7 | unix.PARENB}, true},
		"8O2": {unix.Termios{Cflag: unix.CS8 | unix.PARENB | unix.PARODD | unix.CSTOPB}, false},
		"5N1": {unix.Termios{Cflag: unix.CS5}, true},
	} {
		c.line.Iflag, c.line.Lflag = unix.INPCK|unix.ISTRIP|unix.ICRNL|unix.PARMRK, unix.ICANON
		raw := rawModes(c.line)
		if raw.Cflag != c.line.Cflag || raw.Iflag&unix.INPCK == 0 || (raw.Iflag&unix.ISTRIP != 0) != c.strips {
			t.Errorf("%s: %+v became %+v", name, c.line, raw)
		}
		if !cooks(c.line) || cooks(raw) {
			t.Errorf("%s cooks: %v before and %v after", name, cooks(c.line), cooks(raw))
		}
	}
}
