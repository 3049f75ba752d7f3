//go:build linux

package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

// patience only keeps a fault from hanging a test.
const patience = time.Minute

// eventually waits for a condition.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

type process struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func fairbits(t *testing.T, args ...string) *process { return program(t, "fairbits", args...) }

func program(t *testing.T, name string, args ...string) *process {
	if signal.Ignored(os.Interrupt) {
		// Tests that run in the background would pass that on.
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, name, args...)}
	p.Stderr = &p.stderr
	return p
}

func (p *process) start(t *testing.T) *process {
	t.Helper()
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

// end sends a signal, unless that is nil, and checks how the process ends.
func (p *process) end(t *testing.T, signal os.Signal, status int, message string) {
	t.Helper()
	if signal != nil {
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
	}
	if got := statusOf(p.Wait()); got != status || !strings.Contains(p.stderr.String(), message) {
		t.Errorf("exit status %d, want %d and %q in:\n%s", got, status, message, &p.stderr)
	}
}

func terminal(t *testing.T) (master, slave *os.File) {
	t.Helper()
	master, slave, err := pty.Open()
	if err != nil {
		t.Skip("needs a pseudo-terminal:", err)
	}
	t.Cleanup(func() { _, _ = master.Close(), slave.Close() })
	return master, slave
}

func modes(slave *os.File) unix.Termios {
	return *testkit.Must(unix.IoctlGetTermios(int(slave.Fd()), unix.TCGETS))
}

// queued returns the number of bytes that wait to be read from a pipe or terminal.
func queued(f *os.File) uint32 { return testkit.Must(unix.IoctlGetUint32(int(f.Fd()), unix.TIOCINQ)) }

func extracted(data []byte) []byte {
	return testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(bytes.NewReader(data)))))
}

// partialSize returns that of the unfinished output for a path, or -1.
func partialSize(path string) int64 {
	for _, name := range testkit.Must(filepath.Glob(path + ".*.partial")) {
		if info, err := os.Stat(name); err == nil {
			return info.Size()
		}
	}
	return -1
}

func TestASerialPortIsReadRawAndRestoredAfterASignal(t *testing.T) {
	data := append(testkit.Flips(t, 0.5, 2000), "\x03\x04\x0d\x11\x13\x1a\x7f\xff\x99"...)
	// The last byte must show in the output, to tell when all have been read.
	for len(unfinished(data)) == len(unfinished(data[:len(data)-1])) {
		data = append(data, 0x99)
	}
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		master, slave := terminal(t)
		before, out := modes(slave), filepath.Join(t.TempDir(), "out")
		p := fairbits(t, "extract", "--from", "packed", slave.Name(), "-o", out).startOnPort(t, master, slave)
		testkit.Must(master.Write(data))
		eventually(t, "the output has come", func() bool { return partialSize(out) == int64(len(unfinished(data))) })
		p.end(t, signal, 0, "until interrupted")
		if got := testkit.Must(os.ReadFile(out)); !bytes.Equal(got, extracted(data)) || modes(slave) != before || partialSize(out) >= 0 {
			t.Errorf("%v: %d bytes, want %d; or the terminal or a temporary file was left", signal, len(got), len(extracted(data)))
		}
	}
}

// unfinished returns the output that data determines while more may come.
func unfinished(data []byte) []byte {
	stalls := testkit.ReaderFunc(func([]byte) (int, error) { return 0, os.ErrDeadlineExceeded })
	out, _ := io.ReadAll(testkit.Must(stream.NewReader(io.MultiReader(bytes.NewReader(data), stalls))))
	return out
}

func TestASignalDuringDetectionKeepsWhatHasCome(t *testing.T) {
	data, out := testkit.Flips(t, 0.3, 3000), filepath.Join(t.TempDir(), "out")
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = reader.Close(), writer.Close() }()
	testkit.Must(writer.Write(data))
	p := fairbits(t, "extract", "-n", "1M", "-o", out)
	p.Stdin = reader
	p.start(t)
	eventually(t, "the pipe is read", func() bool { return queued(reader) == 0 })
	p.end(t, syscall.SIGINT, 1, "interrupted, and gave only")
	if !bytes.Equal(testkit.Must(os.ReadFile(out)), extracted(data)) {
		t.Error("the output is not that of the input so far")
	}
}

func TestASignalBeforeAnyInputLeavesAnOldFile(t *testing.T) {
	dir := t.TempDir()
	fifo, out := filepath.Join(dir, "fifo"), filepath.Join(dir, "out")
	if unix.Mkfifo(fifo, 0o600) != nil || os.WriteFile(out, []byte("old"), 0o600) != nil {
		t.Fatal("cannot make the files")
	}
	p := fairbits(t, "extract", fifo, "-f", "-o", out).start(t)
	eventually(t, "the output is open", func() bool { return partialSize(out) == 0 })
	p.end(t, syscall.SIGTERM, 1, "gave no byte")
	if string(testkit.Must(os.ReadFile(out))) != "old" || partialSize(out) >= 0 {
		t.Error("the old file changed, or a temporary one was left")
	}
}

func TestASignalEndsAWriteThatBlocks(t *testing.T) {
	p := fairbits(t, "simulate")
	stdout := testkit.Must(p.StdoutPipe())
	p.start(t)
	testkit.Must(stdout.Read(make([]byte, 1)))
	p.end(t, syscall.SIGTERM, 1, "nothing was taking the output")
}

func TestDrawsAreWrittenWhileTheSourceStalls(t *testing.T) {
	p := fairbits(t, "draw", "5", "--from", "bits", "--count", "0")
	stdin, stdout := testkit.Must(p.StdinPipe()), testkit.Must(p.StdoutPipe())
	p.start(t)
	testkit.Must(io.WriteString(stdin, "11010\n"))
	line := make([]byte, 2)
	if _, err := io.ReadFull(stdout, line); err != nil || string(line) != "4\n" {
		t.Errorf("%q and %v", line, err)
	}
	p.end(t, syscall.SIGINT, 0, "drew 1 integer")
}

func TestATerminalGetsNoRawBytesAndIsNoDefaultInput(t *testing.T) {
	_, slave := terminal(t)
	p := fairbits(t, "simulate", "-n", "10")
	p.Stdout = slave
	p.start(t).end(t, nil, 2, "--to hex")
	p = fairbits(t, "extract")
	p.Stdin = slave
	p.start(t).end(t, nil, 2, "standard input is a terminal")
}

func TestProgressShowsOnATerminal(t *testing.T) {
	master, slave := terminal(t)
	p := fairbits(t, "extract", "--from", "packed", "-o", os.DevNull)
	stdin := testkit.Must(p.StdinPipe())
	p.Stderr = slave
	p.start(t)
	testkit.Must(stdin.Write(testkit.Flips(t, 0.3, 5000)))
	var screen []byte
	eventually(t, "the bar shows the count", func() bool {
		more := make([]byte, 256)
		screen = append(screen, more[:testkit.Must(master.Read(more))]...)
		return bytes.Contains(screen, []byte("reading")) && bytes.Contains(screen, []byte("5.00 kB"))
	})
	p.end(t, syscall.SIGINT, 0, "")
}
