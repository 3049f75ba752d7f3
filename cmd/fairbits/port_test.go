//go:build linux

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/fairbits/fairbits/internal/testkit"
)

// startOnPort starts the process on a port that has already cooked some bytes,
// and waits until the port is raw and they are gone.
func (p *process) startOnPort(t *testing.T, master, slave *os.File) *process {
	t.Helper()
	const early = "early\x04bytes\rare cooked\r"
	testkit.Must(master.WriteString(early))
	eventually(t, "the early bytes are queued", func() bool { return queued(slave) == uint32(len(early)-1) })
	p.start(t)
	eventually(t, "the port is raw and empty", func() bool { return modes(slave).Lflag&unix.ICANON == 0 && queued(slave) == 0 })
	return p
}

func setModes(t *testing.T, slave *os.File, change func(*unix.Termios)) {
	t.Helper()
	now := modes(slave)
	change(&now)
	if err := unix.IoctlSetTermios(int(slave.Fd()), unix.TCSETS, &now); err != nil {
		t.Fatal(err)
	}
}

// everyByte returns flips that start with every byte value, the bytes that they
// give while more may come, and the flags that ask for just those.
func everyByte(t *testing.T) (data, want []byte, flags string) {
	for b := range 256 {
		data = append(data, byte(b*167))
	}
	data = append(data, testkit.Flips(t, 0.5, 200)...)
	want = unfinished(data)
	return data, want, "--from packed -n " + strconv.Itoa(len(want))
}

func TestAPortGivesJustTheBytesThatCameInRawMode(t *testing.T) {
	data, want, flags := everyByte(t)
	for name, c := range map[string]struct {
		words   string
		service bool // in a session of its own, so the port takes control once the shell opens it
	}{
		"by name":                     {words: `"$0"`},
		"as standard input":           {words: `- <"$0"`},
		"open for writing too":        {words: `- <>"$0"`},
		"as /dev/stdin":               {words: `/dev/stdin <"$0"`},
		"as a service's input":        {`- <"$0"`, true},
		"held by its service's shell": {`"$0" 3<"$0"`, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			master, slave := terminal(t)
			setModes(t, slave, func(m *unix.Termios) { m.Iflag |= unix.ISTRIP | unix.IUCLC | unix.PARMRK })
			before := modes(slave)
			var got bytes.Buffer
			p := program(t, "sh", "-c", "exec fairbits extract "+flags+" "+c.words, slave.Name())
			p.Stdout, p.SysProcAttr = &got, &syscall.SysProcAttr{Setsid: c.service}
			p.startOnPort(t, master, slave)
			testkit.Must(master.Write(data))
			if p.end(t, nil, 0, ""); !bytes.Equal(got.Bytes(), want) || modes(slave) != before {
				t.Errorf("got %x, want %x; modes %+v, want %+v", &got, want, modes(slave), before)
			}
		})
	}
}

func TestAPortThatWasRawLosesNothing(t *testing.T) {
	data, want, flags := everyByte(t)
	master, slave := terminal(t)
	setModes(t, slave, func(m *unix.Termios) { m.Iflag, m.Lflag = 0, m.Lflag&^(unix.ICANON|unix.ISIG) }) // as stty raw does
	testkit.Must(master.Write(data))
	var got bytes.Buffer
	p := program(t, "sh", "-c", "exec fairbits extract "+flags+" "+slave.Name())
	p.Stdout = &got
	if p.start(t).end(t, nil, 0, ""); !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got %x, want %x", &got, want)
	}
}

func TestAPortKeepsItsLineSettingsAndInventsNoZeros(t *testing.T) {
	master, slave := terminal(t)
	setModes(t, slave, func(m *unix.Termios) { m.Cflag, m.Iflag = m.Cflag|unix.PARODD|unix.CSTOPB, m.Iflag&^unix.INPCK })
	before := modes(slave)
	p := fairbits(t, "extract", slave.Name(), "-o", filepath.Join(t.TempDir(), "out")).startOnPort(t, master, slave)
	const dropsDamage = unix.INPCK | unix.IGNPAR | unix.IGNBRK
	if during := modes(slave); during.Cflag != before.Cflag || during.Iflag&dropsDamage != dropsDamage {
		t.Errorf("%+v became %+v", before, during)
	}
	p.end(t, syscall.SIGTERM, 1, "gave no byte")
}
