package monitor_test

import (
	"bytes"
	"flag"
	"io"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

var quietMiB = flag.Int64("mib", 20, "MiB for each bias in TestSoundSourcesStayQuiet")

func TestSoundSourcesStayQuiet(t *testing.T) {
	for _, bias := range []float64{0.5, 0.3, 0.001, 0.999} {
		simulate := func(correlation float64, size int64) io.Reader {
			return io.LimitReader(testkit.Must(source.NewSimulator(bias, correlation, uint64(size))), size)
		}
		long := *quietMiB << 20
		for name, c := range map[string]struct {
			src  io.Reader
			mode stream.CheckMode
			opt  stream.Option
		}{
			"watched":      {simulate(0, long), stream.CheckWarn, stream.WithConcurrency(2)},
			"strict":       {simulate(0, long/16), stream.CheckStrict, stream.WithConcurrency(2)},
			"cascade":      {simulate(0, long/16), stream.CheckWarn, stream.WithMethod(extract.Cascade())},
			"short frames": {simulate(0, long/256), stream.CheckWarn, stream.WithFrame(77)},
			"a chain":      {simulate(0.9, long/32), stream.CheckWarn, stream.WithOrder(1)},
			"wide":         {simulate(0, long/32), stream.CheckWarn, stream.WithWidth(5)},
			"lanes":        {simulate(0, long/32), stream.CheckWarn, stream.WithLanes(100)},
		} {
			if m, _ := run(t, c.src, c.mode, c.opt); m != nil {
				t.Errorf("%s at bias %v: %v", name, bias, m)
			}
		}
	}
}

// Most of them are all tails, and so the same.
func TestShortLopsidedSourcesDoNotRepeatEachOther(t *testing.T) {
	history := stream.WithHistory(new(stream.History))
	for seed := range uint64(300) {
		if m := warning(t, testkit.Chain(t, 0.001, 0, seed, 1+int(seed)), history); m != nil {
			t.Fatalf("source %d: %v", seed, m)
		}
	}
}

func TestCoverageCountsWhatHadEachTest(t *testing.T) {
	const frame, size = stream.DefaultFrame, 6*stream.DefaultFrame + 800
	for mode, want := range map[stream.CheckMode]stream.Coverage{
		stream.CheckOff:    {},
		stream.CheckWarn:   {Watched: size, Tested: 3 * frame}, // frames 0, 1 and 4
		stream.CheckStrict: {Watched: size, Tested: size},
	} {
		r := testkit.Must(stream.NewReader(bytes.NewReader(good(t, size/8)), stream.WithCheck(mode)))
		if _, err := r.WriteTo(io.Discard); err != nil || r.Coverage() != want {
			t.Errorf("mode %d: got %+v and %v, want %+v", mode, r.Coverage(), err, want)
		}
	}
}
