package source_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/source/internal/health"
)

func TestProportionCutoffsAreNISTs(t *testing.T) {
	for window, cutoffs := range map[int]map[float64]int{
		1024: {0.2: 941, 0.4: 840, 0.6: 748, 0.8: 664, 1: 589},
		512:  {0.5: 410, 1: 311, 2: 177, 4: 62, 8: 13},
	} {
		for entropy, want := range cutoffs {
			if got := health.ProportionCutoff(window, entropy, 0x1p-20); got != want {
				t.Errorf("window %d, H = %v: %d, want %d", window, entropy, got, want)
			}
		}
	}
	if got := health.ProportionCutoff(1024, 1e-9, 0x1p-40); got != 1025 {
		t.Errorf("a source that may well be constant has the cutoff %d", got)
	}
}

// firstFailure follows the standard sample by sample, and returns the start of
// the failing window, or -1.
func firstFailure(samples []int, window int, h source.Health) int {
	runCutoff, countCutoff := 1+int(math.Ceil(-math.Log2(h.FalseAlarm)/h.MinEntropy)), health.ProportionCutoff(window, h.MinEntropy, h.FalseAlarm)
	run, count := 0, 0
	for i, v := range samples {
		if run++; i == 0 || v != samples[i-1] {
			run = 1
		}
		if i%window == 0 {
			count = 0
		}
		if v == samples[i-i%window] {
			count++
		}
		if run >= runCutoff || count >= countCutoff {
			return i - i%window
		}
	}
	return -1
}

func TestHealthTestsStopWhereTheStandardDoes(t *testing.T) {
	testkit.SeedRapid(t)
	defer kernel.Use(kernel.Active())
	outcomes := map[string]int{}
	rapid.Check(t, func(rt *rapid.T) {
		between := func(label string, least, most int) int { return rapid.IntRange(least, most).Draw(rt, label) }
		kernel.Use(kernel.Tier(between("tier", 0, int(kernel.Best()))))
		width, window := 1, 1024
		if between("wide", 0, 3) == 3 {
			width, window = between("width", 2, 16), 512
		}
		h := source.Health{Width: width, MinEntropy: 1 / float64(between("flips a bit", 1, 30)), FalseAlarm: math.Ldexp(1, -between("alarm", 12, 45))}
		n := 3*window + between("more samples", 0, 3000)
		data := testkit.Chain(t, float64(between("bias", 8, 11))/20, 0, uint64(n), n*width/8+1)
		samples := oracle.Samples(oracle.Unpack(data, n*width), width)
		// A run of about the cutoff's length, often across the end of a window.
		length, value := int(-math.Log2(h.FalseAlarm)/h.MinEntropy)+between("off", -1, 1), between("value", 0, 1)
		start := max(1, 2*window-between("before", 0, length+130))
		for i := start; i < min(n, start+length); i++ {
			samples[i] = value
		}
		samples[start-1], samples[min(start+length, n-1)] = 1-value, 1-value

		flips := oracle.FromSamples(samples, width)
		src := &testkit.BitSource{Bits: bitpack.Bits{Data: oracle.Pack(flips), Len: len(flips)}, Step: between("step", 1, 9000)}
		got, err := testkit.ReadBits(testkit.Must(source.NewHealthReader(src, h)))
		failure, failed := errors.AsType[*source.HealthError](err)
		outcome := "pass"
		if want := firstFailure(samples, window, h); want >= 0 && failed && failure.Sample == int64(want) {
			flips, outcome = flips[:want*width], failure.Test
		} else if want >= 0 || err != nil {
			rt.Fatalf("got %v, want the window at %d", err, want)
		}
		if outcomes[outcome]++; !bytes.Equal(oracle.Unpack(got.Data, got.Len), flips) {
			rt.Fatalf("%d bits passed, want %d", got.Len, len(flips))
		}
	})
	if len(outcomes) != 3 {
		t.Errorf("the cases reached only %v", outcomes)
	}
}

func TestAHealthySourcePassesWhole(t *testing.T) {
	data := testkit.Flips(t, 0.3, 4<<20)
	if got, err := io.ReadAll(testkit.Must(source.NewHealthReader(bytes.NewReader(data), source.Health{MinEntropy: 0.5}))); err != nil || !bytes.Equal(got, data) {
		t.Errorf("%d bytes and %v", len(got), err)
	}
}

func TestImpossibleClaimsAreRefused(t *testing.T) {
	claims := []source.Health{{}, {MinEntropy: 1.1}, {MinEntropy: math.NaN()}, {MinEntropy: 1, FalseAlarm: 1}, {MinEntropy: 1, Width: 17}}
	if i := slices.IndexFunc(claims, func(h source.Health) bool {
		_, err := source.NewHealthReader(nil, h)
		return err == nil
	}); i >= 0 {
		t.Errorf("%+v was accepted", claims[i])
	}
}

func TestACutoffThatNothingCanPassIsRefused(t *testing.T) {
	_, err := source.NewHealthReader(nil, source.Health{MinEntropy: 16, FalseAlarm: 0.01, Width: 16})
	if e, ok := errors.AsType[*source.InputError](err); !ok || !strings.Contains(e.Hint, "lower --false-alarm") {
		t.Errorf("got %v", err)
	}
	if _, err := source.NewHealthReader(nil, source.Health{MinEntropy: 16, FalseAlarm: 0.001, Width: 16}); err != nil {
		t.Errorf("a lower rate gives %v", err)
	}
}

func TestFalseAlarmsAreTheTrueRates(t *testing.T) {
	// The docs quote these.
	for _, c := range []struct {
		width          int
		entropy, times float64
	}{{1, 1, 1.1}, {4, 4, 1.3}, {8, 8, 5.2}, {16, 16, 166}} {
		h := testkit.Must(source.NewHealthReader(nil, source.Health{MinEntropy: c.entropy, Width: c.width}))
		repetition, proportion := h.FalseAlarms()
		if times := proportion / source.DefaultFalseAlarm; repetition > source.DefaultFalseAlarm || math.Abs(times/c.times-1) > 0.05 {
			t.Errorf("at H = %v the rates are %g, and %.3g times the default", c.entropy, repetition, times)
		}
	}
	// Uniform bytes fail a window as often as is stated, and far more often than was asked.
	const windows, asked = 3000, 0.0011
	data, failures, stated := testkit.Flips(t, 0.5, 512*windows), 0, 0.0
	for window := range slices.Chunk(data, 512) {
		tests := health.New(8, 8, asked)
		if _, failure := tests.Test(window, 8*len(window), true); failure != nil && failure.Test == health.Proportion {
			failures++
		}
		_, stated = tests.FalseAlarms(8)
	}
	if want := stated * windows; math.Abs(float64(failures)-want) > 4*math.Sqrt(want) || stated < 2*asked {
		t.Errorf("%d windows failed, and %.1f were to", failures, want)
	}
}

func TestHealthRefusesAWidthThatIsNotTheSources(t *testing.T) {
	for width, refused := range map[int]bool{0: false, 8: false, 1: true, 16: true} {
		samples := testkit.Must(source.NewReader(strings.NewReader("abc"), source.WithFormat("packed"), source.WithWidth(8)))
		_, err := source.NewHealthReader(samples, source.Health{MinEntropy: 0.5, Width: width})
		if refused != (err != nil) || refused && !strings.Contains(err.Error(), "leave out Health.Width") {
			t.Errorf("width %d gives %v", width, err)
		}
	}
}
