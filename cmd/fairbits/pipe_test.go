package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

// This needs no shell, so that it also runs on Windows.
func TestAClosedPipeIsAQuietEnd(t *testing.T) {
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "fairbits", "simulate")
	cmd.Stderr = &stderr
	stdout := testkit.Must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	testkit.Must(stdout.Read(make([]byte, 1)))
	if closeErr, err := stdout.Close(), cmd.Wait(); closeErr != nil || err != nil || stderr.Len() > 0 {
		t.Errorf("got %v, %v and %q", closeErr, err, &stderr)
	}
}
