package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/internal/testkit"
)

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
		out := testkit.Must(Open(Request{Path: path, Force: name != "exists"}, nil, nil))
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		fault.file, out.file = out.file, &fault
		testkit.Must(io.WriteString(out, "new"))
		f := ui.Explain(out.Finish(nil))
		old, kept := testkit.Must(os.ReadFile(path)), testkit.Must(os.ReadFile(out.temporary.Name()))
		if f.Status != ui.StatusFailed || f.Text != quota.Error() && !strings.HasSuffix(f.Text, name) ||
			!strings.Contains(f.Hints[0], filepath.Base(out.temporary.Name())) || string(old) != "old" || string(kept) != "new" {
			t.Errorf("%s gives %+v, and leaves %q and %q", name, f, old, kept)
		}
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
