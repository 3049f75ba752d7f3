package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

type assessed struct {
	Command   string          `json:"command"`
	Estimates json.RawMessage `json:"estimates"`
}

func assessIn(t *testing.T, dir string, args []string) (report assessed) {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "fairbits", append([]string{"assess", "--json"}, args...)...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	if out, err := cmd.Output(); err != nil || json.Unmarshal(out, &report) != nil {
		t.Fatalf("%q gives %v and:\n%s", args, err, &complaints)
	}
	return report
}

// The command states the width, which also steers the detection of formats.
func TestTheHashingCommandReadsTheSamplesThatWereAssessed(t *testing.T) {
	t.Parallel()
	dir, noise := t.TempDir(), testkit.Flips(t, 0.5, 3000)
	for name, masks := range map[string][2]byte{"bytes": {0xff, 0xff}, "flips": {1, 1}, "nibbles": {0xf, 0xf}, "words": {0xff, 3}} {
		samples := slices.Clone(noise)
		for i := range samples {
			samples[i] &= masks[i%2]
		}
		if err := os.WriteFile(filepath.Join(dir, name), samples, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range []string{
		"bytes", "bytes --width 8", "flips", "nibbles", "nibbles --width 2", "nibbles --low-bits 2",
		"nibbles --from auto --low-bits 1", "words", "words --low-bits 3",
	} {
		first := assessIn(t, dir, strings.Fields(args))
		words := strings.Fields(first.Command)
		input := words[slices.Index(words, "--width"):slices.Index(words, "-o")]
		if again := assessIn(t, dir, input); !slices.Equal(again.Estimates, first.Estimates) {
			t.Errorf("%s gives %q, which reads other samples", args, first.Command)
		}
	}
}
