package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "010": 10, "-5": -5, "32B": 32, "1k": 1000, "1.5K": 1500, "64KiB": 65536, "0.5 Mi": 1 << 19, "7EiB": 7 << 60, "2.0": 2} {
		if got, err := parseSize(text); err != nil || got.Int64() != want {
			t.Errorf("%q gives %v and %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "k", ".", "1,5K", "1,000", "1.000", "0.5", "1.1Ki", "1.2.3", "1e3", "0x10", "1_000", "1 000", "1k5", "--1", "5 apples"} {
		if got, err := parseSize(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

// A faultyFile fails once its data is written, as one on a network does.
type faultyFile struct {
	file
	syncErr, closeErr error
}

func (f faultyFile) Sync() error  { return errors.Join(f.file.Sync(), f.syncErr) }
func (f faultyFile) Close() error { return errors.Join(f.file.Close(), f.closeErr) }

func TestALateFailureLeavesTheOldFileAndNamesTheNewOne(t *testing.T) {
	quota := errors.New("quota exceeded")
	for name, fault := range map[string]faultyFile{"sync": {syncErr: quota}, "close": {closeErr: quota}, "exists": {}} {
		path := filepath.Join(t.TempDir(), "out")
		out := testkit.Must(new(run).openOutput(outputFlags{path, name != "exists"}, nil, true))
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		fault.file, out.file = out.file, &fault
		testkit.Must(io.WriteString(out, "new"))
		f := explain(out.finish(nil))
		old, kept := testkit.Must(os.ReadFile(path)), testkit.Must(os.ReadFile(out.temporary))
		if f.status != statusFailed || f.text != quota.Error() && !strings.HasSuffix(f.text, name) ||
			!strings.Contains(f.hints[0], filepath.Base(out.temporary)) || string(old) != "old" || string(kept) != "new" {
			t.Errorf("%s gives %+v, and leaves %q and %q", name, f, old, kept)
		}
	}
}

// No file does this, so it cannot be shown through the command.
func TestASourceThatNeverAnswersIsAFailedInput(t *testing.T) {
	_, err := source.NewReader(testkit.ReaderFunc(func([]byte) (int, error) { return 0, nil }))
	if f := explain(err); f.status != statusFailed || !strings.Contains(f.text, "no data") {
		t.Errorf("got %+v", f)
	}
}

func TestEachSystemHasItsOwnErrorsForAClosedPipe(t *testing.T) {
	for _, c := range []struct {
		system string
		errno  syscall.Errno
		closed bool
	}{
		{"windows", 109, true}, {"windows", 232, true}, {"windows", 233, true},
		{"windows", 112, false}, // a full disk
		{"linux", syscall.EPIPE, true}, {"linux", 109, false},
	} {
		if got := isClosedPipe(&os.PathError{Op: "write", Err: c.errno}, c.system); got != c.closed {
			t.Errorf("error %d on %s: closed is %v", c.errno, c.system, got)
		}
	}
}
