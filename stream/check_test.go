package stream

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestAMisfitWarnsOrStopsBeforeItsFrame(t *testing.T) {
	const frameBytes = DefaultFrame / 8
	good := testkit.Flips(t, 0.3, 4*frameBytes)
	data := slices.Concat(good, testkit.Chain(t, 0.3, 0.2, 2, 20*frameBytes))
	for _, threads := range []int{1, 3} {
		r := open(bytes.NewReader(data), WithCheck(CheckWarn), WithConcurrency(threads))
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, readAll(t, data)) {
			t.Errorf("a warning changed the output, or gave %v", err)
		}
		if m := r.Misfit(); m == nil || m.Frame != 4 || m.Try == nil || m.Try.Order != 1 {
			t.Errorf("the finding is %+v", m)
		}
		for _, mode := range []CheckMode{CheckStop, CheckStrict} {
			got, err := io.ReadAll(open(testkit.Chunked(bytes.NewReader(data), 40_000), WithCheck(mode), WithConcurrency(threads)))
			if !errors.As(err, new(*MisfitError)) || !bytes.Equal(got, readAll(t, good)) {
				t.Errorf("mode %d gives %d bytes and %v", mode, len(got), err)
			}
		}
	}
}

func TestStoppingCostsNoMoreTestsThanWarning(t *testing.T) {
	data := testkit.Flips(t, 0.3, 20*DefaultFrame/8)
	coverage := map[CheckMode]Coverage{}
	for _, mode := range []CheckMode{CheckWarn, CheckStop, CheckStrict} {
		r := open(bytes.NewReader(data), WithCheck(mode))
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, readAll(t, data)) {
			t.Errorf("mode %d changed the output, or gave %v", mode, err)
		}
		coverage[mode] = r.Coverage()
	}
	if coverage[CheckStop] != coverage[CheckWarn] || coverage[CheckStop].Tested >= coverage[CheckStrict].Tested {
		t.Errorf("the coverage by mode is %+v", coverage)
	}
}

func TestDrawsAreCheckedToo(t *testing.T) {
	data := testkit.Chain(t, 0.5, 0.3, 1, 5000)
	if _, err := drawer(bytes.NewReader(data), WithCheck(CheckStrict)).Draw(6); !errors.As(err, new(*MisfitError)) {
		t.Errorf("A3 gives %v", err)
	}
	if _, err := drawer(bytes.NewReader(data), WithCheck(CheckStrict), WithOrder(1)).Draw(6); err != nil {
		t.Errorf("the right model gives %v", err)
	}
}

func TestASlowFirstFrameIsCheckedBeforeItEnds(t *testing.T) {
	r := open(testkit.Chunked(endless(testkit.Chain(t, 0.5, 0.5, 1, 1<<16)), 3), WithCheck(CheckWarn))
	if _, err := io.CopyN(io.Discard, r, 200); err != nil || r.Misfit() == nil {
		t.Errorf("%v, and the finding %v", err, r.Misfit())
	}
}

func TestDriftMattersOnlyToMethodsThatSpanAFrame(t *testing.T) {
	data := slices.Concat(testkit.Chain(t, 0.30, 0, 1, 1<<15), testkit.Chain(t, 0.36, 0, 2, 1<<15))
	for name, want := range map[string]bool{"prime:5": false, "vonneumann": false, "peres": true, "cascade": true} {
		r := open(bytes.NewReader(data), method(name), WithCheck(CheckWarn))
		if _, err := r.WriteTo(io.Discard); err != nil || (r.Misfit() != nil) != want || want && !r.Misfit().Drift {
			t.Errorf("%s: %v, and the finding %v", name, err, r.Misfit())
		}
	}
}

// A model gathers each sequence from all over the frame, so no method is local under one.
func TestDriftMattersToEveryMethodUnderAModel(t *testing.T) {
	data := slices.Concat(testkit.Chain(t, 0.30, 0, 1, 1<<15), testkit.Chain(t, 0.36, 0, 2, 1<<15))
	for name, model := range map[string]Option{"an order": WithOrder(1), "a width": WithWidth(2), "lanes": WithLanes(2)} {
		r := open(bytes.NewReader(data), method("prime:5"), model, WithCheck(CheckWarn))
		testkit.Must(r.WriteTo(io.Discard))
		if m := r.Misfit(); m == nil || m.Cause != CauseDrift {
			t.Errorf("%s: the finding is %v", name, m)
		}
	}
}
