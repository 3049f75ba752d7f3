//go:build linux

package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

const (
	ctrlC = "\x03"
	ctrlD = "\x04"
)

// A session is a line of shell, run at the user's own terminal.
type session struct {
	*process
	t             *testing.T
	master, slave *os.File

	mu     sync.Mutex
	screen []byte
	seen   int // bytes of the screen that expect has passed
}

func atTerminal(t *testing.T, dir, line string) *session {
	t.Helper()
	s := &session{process: program(t, "bash", "-c", line), t: t}
	s.master, s.slave = terminal(t)
	s.Dir, s.Stdin, s.Stdout, s.Stderr = dir, s.slave, s.slave, s.slave
	s.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	s.start(t)
	go func() { _, _ = io.Copy(s, s.master) }() // ends when the terminal is closed
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("%s\nshows:\n%s", line, s.shown())
		}
	})
	return s
}

func (s *session) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.screen = append(s.screen, p...)
	return len(p), nil
}

func (s *session) shown() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.ReplaceAll(string(s.screen), "\r", "")
}

func (s *session) press(keys string) { testkit.Must(s.master.WriteString(keys)) }

// expect waits for a pattern after the last one, and returns the match and its groups.
func (s *session) expect(pattern string) (groups []string) {
	s.t.Helper()
	wanted := regexp.MustCompile(pattern)
	eventually(s.t, "the screen shows "+pattern, func() bool {
		rest := s.shown()[s.seen:]
		if groups = wanted.FindStringSubmatch(rest); groups != nil {
			s.seen += wanted.FindStringIndex(rest)[1]
		}
		return groups != nil
	})
	return groups
}

// finish checks the exit status, and returns all that the terminal has shown.
func (s *session) finish(status int) string {
	s.t.Helper()
	s.end(s.t, nil, status, "")
	const mark = "<end>"
	testkit.Must(s.slave.WriteString(mark))
	s.expect(mark)
	return strings.TrimSuffix(s.shown(), mark)
}

func TestCtrlCAndCtrlDWorkAtTheUsersOwnTerminal(t *testing.T) {
	for _, words := range []string{"-", "/dev/stdin", "/dev/tty </dev/null >&- 2>log", "$(tty)", "/dev/stdin >log 2>&1"} {
		for _, key := range []string{ctrlC, ctrlD} {
			t.Run(words, func(t *testing.T) {
				t.Parallel()
				dir := t.TempDir()
				out := filepath.Join(dir, "out")
				s := atTerminal(t, dir, "exec fairbits extract --from bits -m vonneumann -o out "+words)
				s.press("1001100110011001\n")
				eventually(t, "the output has come", func() bool { return partialSize(out) == 1 })
				s.press(key)
				if s.finish(0); !bytes.Equal(testkit.Must(os.ReadFile(out)), []byte{0xaa}) {
					t.Error("the output is not that of the line")
				}
			})
		}
	}
}

func TestBinaryInputFromTheOwnTerminalDrawsAWarning(t *testing.T) {
	s := atTerminal(t, t.TempDir(), "exec fairbits extract --from packed -o out -")
	s.expect("warning: .*own terminal, which changes and drops some bytes")
	s.press(ctrlD)
	s.finish(1)
}

func TestAnInterruptThatWasIgnoredStaysIgnored(t *testing.T) {
	data, out := testkit.Flips(t, 0.3, 2000), filepath.Join(t.TempDir(), "out")
	p := program(t, "sh", "-c", `trap '' INT; exec fairbits extract --from packed -o "$0"`, out)
	stdin := testkit.Must(p.StdinPipe())
	p.start(t)
	for sent := 0; sent < len(data); sent += 500 {
		testkit.Must(stdin.Write(data[sent:][:500]))
		eventually(t, "the output has come", func() bool {
			return partialSize(out) == int64(len(unfinished(data[:sent+500]))) || sent > 0 && partialSize(out) < 0
		})
		if err := p.Process.Signal(os.Interrupt); err != nil || partialSize(out) < 0 {
			t.Fatalf("the run ended after %d bytes: %v", sent, err)
		}
	}
	if err := stdin.Close(); err != nil {
		t.Fatal(err)
	}
	if p.end(t, nil, 0, ""); strings.Contains(p.stderr.String(), "interrupted") || !bytes.Equal(testkit.Must(os.ReadFile(out)), extracted(data)) {
		t.Errorf("the run was cut short:\n%s", &p.stderr)
	}
}

func TestInspectShowsItsSearch(t *testing.T) {
	dir := t.TempDir()
	tone := testkit.Pack(16, testkit.Tone(1, 400_000, 30_000, 9000, 77.7, 40))
	if err := os.WriteFile(filepath.Join(dir, "tone"), tone, 0o600); err != nil {
		t.Fatal(err)
	}
	// One thread and no kernels make the search outlast the first drawing of its bar on any machine.
	s := atTerminal(t, dir, "GOMAXPROCS=1 FAIRBITS_KERNEL=portable exec fairbits inspect --from packed tone")
	s.expect(`searching \d+ / \d+`)
	testkit.Must(0, s.Process.Kill())
}
