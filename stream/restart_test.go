package stream

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fairbits/fairbits/internal/testkit"
)

// A slowSource takes a while over each read, and notes reads that overlap.
type slowSource struct {
	src             io.Reader
	delay           time.Duration
	reading, reads  atomic.Int64
	readsOverlapped atomic.Bool
}

func (s *slowSource) Read(p []byte) (int, error) {
	defer s.reading.Add(-1)
	s.reads.Add(1)
	if s.reading.Add(1) > 1 {
		s.readsOverlapped.Store(true)
	}
	time.Sleep(s.delay)
	return s.src.Read(p)
}

// oneWorker keeps a second worker from waiting on a mutex, which would stop the
// clock of a bubble.
func oneWorker(r *Reader) *Reader {
	r.engine.pipeline.Plan().MostJobs = 2
	return r
}

// readAhead reads until a worker is in a read of the source.
func readAhead(t *testing.T, r *Reader, src *slowSource) []byte {
	t.Helper()
	out := make([]byte, 10)
	testkit.Must(io.ReadFull(r, out))
	synctest.Wait()
	if src.reading.Load() != 1 {
		t.Fatal("no worker is reading")
	}
	return out
}

func TestResetNeverLetsTwoReadsOverlap(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1<<18)
	for name, c := range map[string]struct {
		delay time.Duration
		wrap  func(io.Reader) io.Reader
	}{
		"a wrapper of a slow source": {stallTime / 2, func(src io.Reader) io.Reader { return io.LimitReader(src, 1<<20) }},
		"the same stalled source":    {time.Hour, func(src io.Reader) io.Reader { return src }},
	} {
		synctest.Test(t, func(t *testing.T) {
			src := &slowSource{src: endless(data), delay: c.delay}
			r := oneWorker(open(src, WithConcurrency(2)))
			for range 3 {
				readAhead(t, r, src)
				if err := r.Reset(c.wrap(src)); err != nil {
					t.Fatal(err)
				}
				oneWorker(r)
			}
			r.Pause()
			if src.readsOverlapped.Load() || src.reading.Load() != 0 {
				t.Errorf("%s: two reads overlapped, or one outlasted Pause", name)
			}
		})
	}
}

func TestResetReplacesASourceThatHasStalled(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1<<18)
	synctest.Test(t, func(t *testing.T) {
		src := &slowSource{src: endless(data), delay: time.Hour}
		r := oneWorker(open(src, WithConcurrency(2)))
		readAhead(t, r, src)
		start := time.Now()
		if err := r.Reset(bytes.NewReader(data)); err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, readAll(t, data)) || time.Since(start) != stallTime {
			t.Errorf("%d bytes and %v, after %v", len(got), err, time.Since(start))
		}
		time.Sleep(2 * time.Hour)
		if src.reads.Load() != 2 {
			t.Errorf("the old source had %d reads", src.reads.Load())
		}
	})
}

func TestPauseLeavesTheSourceAloneAndLosesNothing(t *testing.T) {
	data := testkit.Flips(t, 0.3, 300_000)
	synctest.Test(t, func(t *testing.T) {
		// After the first frame, a worker needs many reads for the next.
		src := &slowSource{src: io.MultiReader(bytes.NewReader(data[:1<<16]), testkit.Chunked(bytes.NewReader(data[1<<16:]), 999)), delay: time.Minute}
		r := oneWorker(open(src, method("cascade"), WithConcurrency(2)))
		first := readAhead(t, r, src)
		r.Pause()
		reading := src.reading.Load()
		time.Sleep(time.Hour)
		if reading != 0 || src.reads.Load() != 2 {
			t.Errorf("%d reads are under way, and there were %d in all", reading, src.reads.Load())
		}
		src.delay = 0
		if rest, err := io.ReadAll(r); err != nil || !bytes.Equal(append(first, rest...), readAll(t, data, method("cascade"))) {
			t.Errorf("then come %d bytes and %v", len(rest), err)
		}
	})
}

// The race detector judges this one.
func TestASourceCanBeRewoundAfterPause(t *testing.T) {
	data := testkit.Flips(t, 0.3, 2<<20)
	src, want := bytes.NewReader(data), testkit.Must(drawer(bytes.NewReader(data), WithRecycling()).Draw(1<<60))
	d := drawer(src, WithRecycling(), WithConcurrency(4))
	for range 10 {
		if got, err := d.Draw(1 << 60); err != nil || got != want {
			t.Fatal(got, err)
		}
		d.Pause()
		src.Reset(data)
		if d.Reset(src) != nil {
			t.Fatal("Reset failed")
		}
	}
}

// timingOut gives a timeout after each so many bytes, in turn with them and alone.
func timingOut(data []byte, step int) io.Reader {
	src := bytes.NewReader(data)
	left, calls := step, 0
	return testkit.ReaderFunc(func(p []byte) (int, error) {
		n, err := src.Read(p[:min(len(p), left)])
		left -= n
		calls++
		if err == nil && left == 0 && (n == 0 || calls%3 == 0) {
			left, err = step, os.ErrDeadlineExceeded
		}
		return n, err
	})
}

func TestResumeLosesNothing(t *testing.T) {
	data := testkit.Flips(t, 0.3, 600_000)
	for name, opts := range map[string][]Option{
		"prime:5": {WithCheck(CheckWarn)}, "cascade": {method("cascade")}, "odd frames": {WithFrame(10_001)},
		"strict": {WithCheck(CheckStrict)}, "a model": {WithWidth(3), WithFrame(999)},
	} {
		want := readOutcome(bytes.NewReader(data), opts...)
		for i, step := range []int{997, 1 << 16, 290_001} {
			r := open(timingOut(data, step), append(opts, WithConcurrency(i+1))...)
			var out bytes.Buffer
			timeouts := 0
			_, err := r.WriteTo(&out)
			for ; errors.Is(err, os.ErrDeadlineExceeded) && r.Resume() == nil; timeouts++ {
				_, err = r.WriteTo(&out)
			}
			outcome{out.String(), err, r.Stats(), r.Misfit(), r.Coverage()}.mustEqual(t, want, name, step)
			if timeouts != len(data)/step || r.Resume() != io.EOF {
				t.Errorf("%s: %d timeouts, and then Resume gives %v", name, timeouts, r.Resume())
			}
		}
	}
}

func TestADrawGoesOnAfterATimeout(t *testing.T) {
	data, huge := testkit.Flips(t, 0.3, 3000), new(big.Int).Lsh(big.NewInt(7), 200)
	all := func(d *Drawer) (draws []string) {
		for {
			var v *big.Int
			var err error
			if len(draws)%5 == 4 {
				v, err = d.DrawBig(huge)
			} else {
				var small uint64
				small, err = d.Draw(210)
				v = new(big.Int).SetUint64(small)
			}
			if err == nil {
				draws = append(draws, v.String())
			} else if d.Resume() != nil {
				return draws
			}
		}
	}
	for _, opts := range [][]Option{nil, {WithRecycling()}} {
		want := all(drawer(bytes.NewReader(data), opts...))
		if got := all(drawer(timingOut(data, 2), opts...)); len(want) < 50 || !slices.Equal(got, want) {
			t.Errorf("%d draws, want %d, or others", len(got), len(want))
		}
	}
}

func TestResumeDoesNotPassAFailedCheck(t *testing.T) {
	r := open(failAfter(testkit.Chain(t, 0.3, 0.3, 1, 70_000)), WithCheck(CheckStrict))
	if _, err := io.ReadAll(r); !errors.As(err, new(*MisfitError)) || r.Resume() != err {
		t.Errorf("%v, and Resume gives %v", err, r.Resume())
	}
	d := drawer(failAfter(make([]byte, 100)), WithStuckLimit(100))
	if _, err := d.Draw(6); !errors.As(err, new(*StuckError)) || d.Resume() != err {
		t.Errorf("%v, and Resume gives %v", err, d.Resume())
	}
}
