package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fairbits/fairbits/internal/testkit"
)

// TestMain puts this program on the PATH as fairbits.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fairbits": main}) }

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func scripts(t *testing.T, dir string, captures string) {
	testscript.Run(t, testscript.Params{
		Dir: dir, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", filepath.Join(testkit.Root(), "testdata"))
			env.Setenv("CAPTURES", captures)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// status N PROGRAM ARG... runs a program that must exit with N.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := statusOf(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, want %s", got, args[0])
				}
			},
			// size FILE N checks a file's length.
			"size": func(ts *testscript.TestScript, _ bool, args []string) {
				info, err := os.Stat(ts.MkAbs(args[0]))
				if ts.Check(err); strconv.FormatInt(info.Size(), 10) != args[1] {
					ts.Fatalf("%s has %d bytes, want %s", args[0], info.Size(), args[1])
				}
			},
		},
	})
}

func TestScripts(t *testing.T) { scripts(t, "testdata", "") }

func TestCaptures(t *testing.T) {
	scripts(t, filepath.Join("testdata", "captures"), testkit.Shared(t, "captures"))
}
