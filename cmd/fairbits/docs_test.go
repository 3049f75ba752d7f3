package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	// A file of flips stands in for the serial port.
	standIns = strings.NewReplacer("go run ./cmd/fairbits", "fairbits", "/dev/ttyUSB0", "device")
)

// Each page's commands run in order, in a folder of its own with a copy of testdata.
func TestCommandsInTheDocs(t *testing.T) {
	pages := append(testkit.Must(filepath.Glob(filepath.Join(testkit.Root(), "docs", "*.md"))), filepath.Join(testkit.Root(), "README.md"))
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(testkit.Root(), "testdata"))) != nil ||
				os.WriteFile(filepath.Join(dir, "device"), testkit.Flips(t, 0.3, 1000), 0o600) != nil {
				t.Fatal("cannot fill the folder")
			}
			for _, block := range consoleBlock.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
				for _, step := range strings.Split("\n"+strings.TrimSuffix(block[1], "\n"), "\n$ ")[1:] {
					command, want, _ := strings.Cut(step+"\n", "\n")
					runStep(t, dir, standIns.Replace(command), want)
				}
			}
		})
	}
}

func runStep(t *testing.T, dir, command, want string) {
	t.Helper()
	for _, program := range []string{"bash", strings.Fields(command)[0]} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "bash", "-c", command)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PARALLEL_HOME="+dir, "LC_ALL=C")
	got, err := cmd.CombinedOutput()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), "\\.\\.\\.\n", "(.*\n)*")
	if !regexp.MustCompile(`\A`+pattern+`\z`).Match(got) || (err != nil) != strings.Contains(want, "error:") {
		t.Errorf("%s\ngives %v and:\n%s\nwant:\n%s", command, err, got, want)
	}
}

func TestEveryFlagIsInTheReference(t *testing.T) {
	reference := string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "command.md"))))
	for _, command := range []string{"extract", "draw", "inspect", "assess", "decode", "simulate"} {
		help := testkit.Must(exec.CommandContext(t.Context(), "fairbits", command, "--help").Output())
		flags := regexp.MustCompile(`--[a-z-]+`).FindAllString(string(help), -1)
		for _, flag := range flags {
			if flag != "--help" && !strings.Contains(reference, "`"+flag) {
				t.Errorf("%s %s is not in the reference", command, flag)
			}
		}
		if len(flags) < 5 {
			t.Errorf("the help of %s shows only %q", command, flags)
		}
	}
}
