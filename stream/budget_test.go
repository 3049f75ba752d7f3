package stream

import (
	"bytes"
	"flag"
	"io"
	"runtime"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

var costedFrame = flag.Int("costed-frame", 1<<18, "the bits in the frame of TestAJobTakesNoMoreThanItsEstimate")

func heapInUse(collections int) int64 {
	for range collections {
		runtime.GC()
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAJobTakesNoMoreThanItsEstimate(t *testing.T) {
	data := testkit.Flips(t, 0.5, *costedFrame/8)
	for _, c := range []struct {
		method              string
		width, order, lanes int
		check               CheckMode
	}{
		{"prime:5", 1, 0, 1, CheckOff}, {"prime:5", 1, 0, 1, CheckStrict}, {"peres", 1, 0, 1, CheckOff}, {"cascade", 1, 0, 1, CheckOff},
		{"peres", 1, 1, 1, CheckOff}, {"cascade", 1, 8, 1, CheckOff}, {"cascade", 1, 32, 1, CheckOff}, {"cascade", 1, 32, 1, CheckWarn},
		{"prime:5", 1, 8, 1, CheckWarn}, {"prime:5", 1, 12, 1, CheckWarn}, {"prime:5", 8, 0, 1, CheckWarn},
		{"cascade", 16, 0, 1, CheckOff}, {"cascade", 16, 2, 1, CheckWarn}, {"cascade", 1, 0, 64, CheckWarn},
	} {
		before := heapInUse(2) // which empties the pools
		r := open(bytes.NewReader(data), method(c.method), WithWidth(c.width), WithOrder(c.order), WithLanes(c.lanes), WithCheck(c.check), WithFrame(*costedFrame/c.width))
		testkit.Must(r.WriteTo(io.Discard))
		used := heapInUse(1) - before
		if t.Logf("%+v: %.1f frames", c, float64(used)/float64(len(data))); used > r.pipeline.jobBytes() {
			t.Errorf("%+v takes %d bytes, and is estimated at %d", c, used, r.pipeline.jobBytes())
		}
	}
	runtime.KeepAlive(data)
}

func TestThreadsKeepToTheMemoryBudget(t *testing.T) {
	for _, c := range []struct{ frame, width, order, least, most int }{
		{MaxFrame, 16, 0, 1, 1}, {MaxFrame, 1, 32, 2, 2}, {MaxFrame, 1, 0, 16, 32}, {DefaultFrame, 1, 0, 256, MaxConcurrency},
	} {
		p := open(nil, WithFrame(c.frame), WithWidth(c.width), WithOrder(c.order), WithConcurrency(MaxConcurrency), WithCheck(CheckWarn)).pipeline
		if p.threads < c.least || p.threads > c.most || p.mostJobs > 1 && int64(p.mostJobs)*p.jobBytes() > memoryBudget {
			t.Errorf("%+v gets %d threads, and %d jobs of %d bytes", c, p.threads, p.mostJobs, p.jobBytes())
		}
	}
	data := testkit.Flips(t, 0.3, 2<<20)
	for jobs := 1; jobs <= 3; jobs++ {
		for _, opts := range [][]Option{{WithConcurrency(3)}, inParallel()} {
			r := open(bytes.NewReader(data), opts...)
			r.pipeline.mostJobs = jobs
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, readAll(t, data)) || r.pipeline.jobs > jobs {
				t.Errorf("allowed %d jobs, it has %d, and gives %v or other bytes", jobs, r.pipeline.jobs, err)
			}
		}
	}
}
