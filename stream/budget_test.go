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
		estimate := r.engine.pipeline.Plan().JobBytes()
		t.Logf("%+v: %.1f frames", c, float64(used)/float64(len(data)))
		if used > estimate {
			t.Errorf("%+v takes %d bytes, and is estimated at %d", c, used, estimate)
		}
	}
	runtime.KeepAlive(data)
}
