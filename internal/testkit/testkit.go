// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source"
)

// EachTier runs body as a subtest on every kernel tier, and skips visibly those
// that this processor or build lacks. A test also runs on [kernel.Declining], and a
// benchmark does not. The tier is global, so the caller must not be a parallel test.
func EachTier[T interface {
	testing.TB
	Run(string, func(T)) bool
}](t T, body func(T)) {
	t.Helper()
	defer kernel.Use(kernel.Active())
	last := kernel.Declining
	if _, isBenchmark := any(t).(*testing.B); isBenchmark {
		last = kernel.Highest
	}
	for tier := last; tier >= kernel.Portable; tier-- {
		t.Run(tier.String(), func(t T) {
			if !tier.Supported() {
				t.Skipf("this processor or build has no %v tier", tier)
			}
			kernel.Use(tier)
			body(t)
		})
	}
}

// Flips returns size bytes of independent flips, the same for the same bias.
func Flips(tb testing.TB, bias float64, size int) []byte {
	tb.Helper()
	return Chain(tb, bias, 0, 1, size)
}

// Chain returns size bytes from a simulator.
func Chain(tb testing.TB, bias, correlation float64, seed uint64, size int) []byte {
	tb.Helper()
	flips := make([]byte, size)
	simulator, err := source.NewSimulator(bias, correlation, seed)
	if err == nil {
		_, err = io.ReadFull(simulator, flips)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return flips
}

// Root returns the folder of the module.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(file, "..", "..", "..")
}

// Shared returns the path of a file in the folder "shared" beside the module,
// which holds public captures and the reference, and skips the test without it.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("needs ../shared/%s", name)
	}
	return path
}

// Must returns v, and panics on an error that only a faulty test could cause.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// SeedRapid makes a property test try the same cases on every run, unless the
// flags -rapid.seed and -rapid.checks ask for others.
func SeedRapid(tb testing.TB) {
	tb.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			if err := f.Value.Set(value); err != nil {
				tb.Fatal(err)
			}
		}
	}
}
