package inspect

import (
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestResultsComeInOrderAndNoTaskOutlivesTheCall(t *testing.T) {
	for _, threads := range []int{1, 2, 7} {
		var running atomic.Int64
		task := func(i int) int {
			running.Add(1)
			defer running.Add(-1)
			for range i % 3 * 50 {
				runtime.Gosched()
			}
			return i * i
		}
		var got []int
		inOrder(threads, 1000, task, func(i, square int) bool {
			got = append(got, square)
			return i < 5
		})
		if !slices.Equal(got, []int{0, 1, 4, 9, 16, 25}) || running.Load() != 0 {
			t.Errorf("%d threads give %v, and leave %d tasks running", threads, got, running.Load())
		}
	}
}

// recording returns 16-bit readings of a noisy tone, with the low or the high byte first.
func recording(lowFirst bool) []byte {
	data := testkit.Pack(16, testkit.Tone(1, 12_000, 30_000, 9000, 77.7, 40))
	for word := range slices.Chunk(data, 2) {
		if lowFirst {
			slices.Reverse(word)
		}
	}
	return data
}

func TestTheReportDoesNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := examine(recording(true))
	runtime.GOMAXPROCS(5)
	if got := examine(recording(true)); !reflect.DeepEqual(got, want) || !want.Recommended {
		t.Errorf("five threads give %q, and one gives %q", got.Verdict, want.Verdict)
	}
}

func TestASignalTellsTheByteOrder(t *testing.T) {
	for _, lowFirst := range []bool{true, false} {
		if r := examine(recording(lowFirst)); r.Reading.LowBits == 0 || (r.Reading.Format == "u16le") != lowFirst {
			t.Errorf("with the low byte first being %v: %s", lowFirst, r.Verdict)
		}
	}
}

func TestProgressCountsEachRouteAndEndsComplete(t *testing.T) {
	var done, total []int
	examine(recording(true), WithProgress(func(d, t int) { done, total = append(done, d), append(total, t) }))
	last := len(done) - 1
	if last < 10 || done[0] != 0 || !slices.IsSorted(done) || slices.Index(done, total[last]) != last {
		t.Errorf("the steps are %v of %v", done, total)
	}
}
