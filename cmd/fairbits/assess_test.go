//go:build linux

package main

import (
	"bytes"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fairbits/fairbits/internal/testkit"
)

// watchFor reads a terminal until it has shown the text.
func watchFor(t *testing.T, master *os.File, text string) {
	t.Helper()
	// The limit only keeps a fault from hanging the test.
	defer time.AfterFunc(time.Minute, func() { panic("the terminal never showed " + text) }).Stop()
	var screen []byte
	for more := make([]byte, 256); !bytes.Contains(screen, []byte(text)); {
		screen = append(screen, more[:testkit.Must(master.Read(more))]...)
	}
}

func TestAssessShowsSamplesComingAndASignalEndsThem(t *testing.T) {
	master, slave := terminal(t)
	var report strings.Builder
	p := fairbits(t, "assess", "--from", "packed", "--width", "4")
	stdin := testkit.Must(p.StdinPipe())
	p.Stdout, p.Stderr = &report, slave
	p.start(t)
	testkit.Must(stdin.Write(testkit.Flips(t, 0.3, 2500)))
	watchFor(t, master, "reading 5000 / 1000000")
	p.end(t, syscall.SIGINT, 0, "")
	if !strings.Contains(report.String(), "all 5,000 samples") || !strings.Contains(report.String(), "-m sha256") {
		t.Errorf("the report is:\n%s", &report)
	}
}

func TestAssessShowsItsStepsAndASignalEndsThem(t *testing.T) {
	master, slave := terminal(t)
	// These would take many seconds.
	p := fairbits(t, "assess", "--from", "packed", "--width", "8", "--samples", "5M")
	p.Stdin, p.Stderr = bytes.NewReader(testkit.Flips(t, 0.5, 5_000_000)), slave
	p.start(t)
	watchFor(t, master, " / 17 ")
	p.end(t, syscall.SIGINT, 1, "")
	watchFor(t, master, "interrupted before the estimate was made")
}
