package stream

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

const threadedJobBytes = 4 * DefaultFrame / 8

// A hookedFile is memory whose ReadAt can be made to do anything.
type hookedFile struct {
	*bytes.Reader
	readAt func(p []byte, at int64) (int, error)
}

func (f hookedFile) ReadAt(p []byte, at int64) (int, error) { return f.readAt(p, at) }

func inParallel(opts ...Option) []Option {
	return append(opts, WithConcurrency(3), WithParallelReads())
}

func TestParallelReadsEqualPlainOnes(t *testing.T) {
	const header = 5
	data := slices.Concat(testkit.Flips(t, 0.3, header+3*threadedJobBytes), testkit.Chain(t, 0.3, 0.2, 2, 99_999))
	for name, opts := range map[string][]Option{
		"prime:5": {WithCheck(CheckWarn)}, "strict": {WithCheck(CheckStrict)},
		"jobs that start inside a byte": {WithFrame(DefaultFrame + 1)}, "a model": {WithWidth(3), WithFrame(77_777), method("cascade")},
	} {
		for _, size := range []int{0, 1000, 2 * threadedJobBytes, 2*threadedJobBytes + 1, len(data) - header} {
			whole := bytes.NewReader(data[:header+size])
			testkit.Must(whole.Seek(header, io.SeekStart))
			var fetched atomic.Int64
			got := readOutcome(hookedFile{whole, func(p []byte, at int64) (int, error) {
				n, err := whole.ReadAt(p, at)
				fetched.Add(int64(n))
				return n, err
			}}, inParallel(opts...)...)
			got.mustEqual(t, readOutcome(bytes.NewReader(data[header:][:size]), opts...), name, size)
			if fetched.Load() < int64(size) && got.err == nil {
				t.Errorf("%s: ReadAt gave %d bytes of %d", name, fetched.Load(), size)
			}
		}
	}
}

func TestThreadsReadAtTheSameTime(t *testing.T) {
	data := testkit.Flips(t, 0.3, 4*threadedJobBytes)
	whole := bytes.NewReader(data)
	var meeting sync.WaitGroup
	meeting.Add(2)
	got := readOutcome(hookedFile{whole, func(p []byte, at int64) (int, error) {
		if job := at / threadedJobBytes; job == 1 || job == 2 {
			meeting.Done()
			meeting.Wait() // for ever, if they take turns
		}
		return whole.ReadAt(p, at)
	}}, inParallel()...)
	got.mustEqual(t, readOutcome(bytes.NewReader(data)))
}

func TestAFileThatChangesGivesWhatAPlainReadWould(t *testing.T) {
	data := testkit.Flips(t, 0.3, 6*threadedJobBytes)
	const cut = 2*threadedJobBytes + 1234
	for name, c := range map[string]struct {
		plain []byte
		err   error
	}{
		"it shrank after later frames were read": {data[:cut], io.EOF},
		"it grew after its end was met":          {data, io.EOF},
		"one ReadAt failed":                      {data, errBroken},
	} {
		got := readOutcome(hookedFile{bytes.NewReader(c.plain), func(p []byte, at int64) (int, error) {
			if at <= cut && cut < at+int64(len(p)) {
				return copy(p, data[at:cut]), c.err
			}
			return bytes.NewReader(data).ReadAt(p, at)
		}}, inParallel()...)
		got.mustEqual(t, readOutcome(bytes.NewReader(c.plain)), name)
	}
}

func TestTheNextReaderOfAFileGetsFreshFlips(t *testing.T) {
	path := filepath.Join(t.TempDir(), "flips")
	if err := os.WriteFile(path, testkit.Flips(t, 0.3, 8*threadedJobBytes), 0o600); err != nil {
		t.Fatal(err)
	}
	f := testkit.Must(os.Open(path))
	defer func() { _ = f.Close() }()
	r := open(f, inParallel()...)
	testkit.Must(io.CopyN(io.Discard, r, 200_000))
	r.Pause()
	if 8*testkit.Must(f.Seek(0, io.SeekCurrent)) < r.Stats().FlipsIn {
		t.Errorf("the position is not after the %d flips used", r.Stats().FlipsIn)
	}
}

func TestAPipeIsReadInTurn(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1000)
	pipe, other, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = pipe.Close() }()
	testkit.Must(other.Write(data))
	if other.Close() != nil {
		t.Fatal("cannot close the pipe")
	}
	readOutcome(pipe, inParallel()...).mustEqual(t, readOutcome(bytes.NewReader(data)))
}

// Output that starts inside a byte would be copied on its way out.
func TestEachJobsOutputIsReadyToWrite(t *testing.T) {
	data := testkit.Flips(t, 0.3, 9*threadedJobBytes)
	for _, opts := range [][]Option{nil, {WithConcurrency(3)}, inParallel()} {
		r := open(bytes.NewReader(data), opts...)
		for r.await(8) == nil {
			bits, from := r.peek()
			if from%8 != 0 {
				t.Fatalf("the output after %d flips starts at bit %d", r.Stats().FlipsIn, from)
			}
			r.discard((bits.Len - from) &^ 7)
		}
	}
}
