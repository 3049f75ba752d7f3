//go:build linux

package main

import (
	"crypto/ed25519"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// recipe returns the first block in a language under a heading of the recipes.
func recipe(t *testing.T, heading, language string) string {
	t.Helper()
	block := regexp.MustCompile("(?s)## " + heading + "\n.*?```" + language + "\n(.*?)```").FindStringSubmatch(contents(testkit.Root(), "docs/recipes.md"))
	if block == nil {
		t.Fatalf("no %s block under %q", language, heading)
	}
	return block[1]
}

func TestRecipeForAPassphrase(t *testing.T) {
	const heading = "Dice to a passphrase"
	command, want, _ := strings.Cut(recipe(t, heading, "terminal"), "\n")
	s := atTerminal(t, t.TempDir(), strings.TrimPrefix(recipe(t, heading, "console"), "$ ")+strings.TrimPrefix(command, "$ "))
	for _, line := range regexp.MustCompile(`(?m)^(\d+ so far>) ?(.*)$`).FindAllStringSubmatch(want, -1) {
		if s.expect(line[1] + " "); line[2] == "" {
			s.press(ctrlD)
		} else {
			s.press(line[2] + "\n")
		}
	}
	if !strings.HasPrefix(strings.ReplaceAll(s.finish(0), " \n", "\n"), strings.TrimSuffix(want, "...\n")) {
		t.Errorf("want:\n%s", want)
	}
}

// onBoard runs a script in dir, with a port that sends flips from the time that it is raw.
func onBoard(t *testing.T, dir, script string) {
	t.Helper()
	master, slave := terminal(t)
	p := program(t, "bash", "-ec", strings.ReplaceAll(script, "/dev/ttyUSB0", slave.Name()))
	p.Dir = dir
	p.start(t)
	eventually(t, "the port is raw", func() bool { return modes(slave).Lflag&unix.ICANON == 0 })
	go func() { _, _ = io.Copy(master, testkit.Must(source.NewSimulator(0.3, 0, 1))) }() // ends when the terminal is closed
	if p.end(t, nil, 0, ""); strings.Contains(p.stderr.String(), "warning") {
		t.Error(&p.stderr)
	}
}

func TestRecipeForAKeyFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	onBoard(t, dir, recipe(t, "A serial device to a key file", "sh"))
	if key := testkit.Must(os.Stat(filepath.Join(dir, "key.bin"))); key.Size() != 32 || key.Mode() != 0o600 {
		t.Errorf("the key has %d bytes and mode %v", key.Size(), key.Mode())
	}
}

func TestRecipeForRngd(t *testing.T) {
	t.Parallel()
	// The real one would feed this machine's kernel.
	const standIn = `rngd() { test "$1 $2" = "-f -r"; head -c 50000 "$3" >fed; }` + "\n"
	dir := t.TempDir()
	onBoard(t, dir, standIn+recipe(t, "A pipe for rngd", "sh")+"wait $!")
	if fed := contents(dir, "fed"); len(fed) != 50_000 {
		t.Errorf("rngd got %d bytes", len(fed))
	}
}

func TestRecipeForAGoPipeline(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	dir, rolls := t.TempDir(), contents(testkit.Root(), "testdata/dice.csv")
	if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(recipe(t, "A Go pipeline", "go")), 0o600); err != nil {
		t.Fatal(err)
	}
	// It may have to compile the library, which can take longer than our patience.
	cmd := exec.CommandContext(t.Context(), "go", "run", filepath.Join(dir, "main.go"))
	cmd.Dir, cmd.Stdin = testkit.Root(), strings.NewReader(rolls)
	got, err := cmd.CombinedOutput()
	seed := fromFiles(t, "extract -m cascade -n 32", rolls)
	if want := fmt.Sprintf("%x\n", ed25519.NewKeyFromSeed([]byte(seed)).Public()); err != nil || string(got) != want {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
}
