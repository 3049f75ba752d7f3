package assess

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// samplesOf packs what reading makes of each value.
func samplesOf(values []byte, width int, reading func(v uint64) uint64) Samples {
	var w bitpack.Writer
	for _, v := range values {
		w.WriteUint(reading(uint64(v)), width)
	}
	return Samples{w.Bits(), width}
}

func unchanged(v uint64) uint64 { return v }

func TestTheResultIsTheLowestOnSamplesOrBitString(t *testing.T) {
	var lowestOnBits []bool
	for _, next := range []kind{uniform, echo(100, 0.5)} {
		values := generate(next, 4200, 6)
		// With gaps among the values, their bits are not those of their ranks.
		spread := func(v uint64) uint64 { return []uint64{0, 1, 3, 4, 6, 7}[v] }
		var bits []byte
		for _, v := range values {
			wide := byte(spread(uint64(v)))
			bits = append(bits, wide>>2, wide>>1&1, wide&1)
		}
		got, lowest := testkit.Must(MinEntropy(samplesOf(values, 3, spread))), 3.0
		if len(got.Estimates) != 17 || got.Samples != len(values) {
			t.Fatalf("%d estimates from %d samples", len(got.Estimates), got.Samples)
		}
		for _, e := range got.Estimates {
			symbols, alphabet, times := values, 6, 1.0
			if e.BitString {
				symbols, alphabet, times = bits, 2, 3
			}
			want := oracles[e.Estimator](symbols, alphabet)
			if lowest = min(lowest, times*want); !near(e.MinEntropy, want) || (e == got.Lowest) != (times*e.MinEntropy == got.MinEntropy) {
				t.Errorf("%+v, want %v; the lowest is %+v", e, want, got.Lowest)
			}
		}
		if !near(got.MinEntropy, lowest) {
			t.Errorf("the min-entropy is %v, want %v", got.MinEntropy, lowest)
		}
		lowestOnBits = append(lowestOnBits, got.Lowest.BitString)
	}
	if !slices.Equal(lowestOnBits, []bool{true, false}) {
		t.Errorf("the bit string gave the lowest: %v", lowestOnBits)
	}
}

func TestWhichBitsAreAssessed(t *testing.T) {
	for _, c := range []struct {
		name               string
		k, width           int
		reading            func(uint64) uint64
		wantShift, wantLen int
	}{
		{"unused high bits", 8, 16, unchanged, 0, 3},
		{"a wide reading", 256, 12, func(v uint64) uint64 { return v%13<<8 | v }, 0, 8},
		{"shifted left", 256, 16, func(v uint64) uint64 { return v%13<<12 | v<<4 }, 4, 8},
		{"low bits stuck at 1", 256, 16, func(v uint64) uint64 { return 1<<15 | v<<2 | 3 }, 2, 8},
		{"only high bits vary", 8, 16, func(v uint64) uint64 { return v << 13 }, 8, 8},
	} {
		values := generate(uniform, 2000, c.k)
		got := testkit.Must(MinEntropy(samplesOf(values, c.width, c.reading)))
		want := testkit.Must(MinEntropy(samplesOf(values, c.wantLen, func(v uint64) uint64 { return c.reading(v) >> c.wantShift })))
		if got.Shift != c.wantShift || got.Bits != c.wantLen || !slices.Equal(got.Estimates, want.Estimates) || got.MinEntropy == 0 {
			t.Errorf("%s: %+v, want %d bits above %d and %v", c.name, got, c.wantLen, c.wantShift, want.Estimates)
		}
	}
}

func TestTwoValuesAreAssessedAsFlips(t *testing.T) {
	flips := generate(kinds["sticky"], 7000, 2)
	want := testkit.Must(MinEntropy(samplesOf(flips, 1, unchanged)))
	got := testkit.Must(MinEntropy(samplesOf(flips, 8, func(v uint64) uint64 { return 17 + 200*v })))
	if len(want.Estimates) != 10 || !slices.Equal(got.Estimates, want.Estimates) || got.MinEntropy != want.MinEntropy {
		t.Errorf("%+v, want %+v", got, want)
	}
}

// A repeat as long as the input would take hours if any step were quadratic.
func TestDeadSourcesHaveNoMinEntropy(t *testing.T) {
	for name, samples := range map[string]Samples{
		"zeros":       {bitpack.FromBytes(make([]byte, 20_000)), 1},
		"stuck":       {bitpack.FromBytes(bytes.Repeat([]byte{0xab, 0xcd}, 9000)), 16},
		"alternating": {bitpack.FromBytes(bytes.Repeat([]byte{0x55}, 20_000)), 1},
		"a loop":      {bitpack.FromBytes(bytes.Repeat(generate(uniform, 50, 256), 1000)), 8},
	} {
		if got := testkit.Must(MinEntropy(samples)); got.MinEntropy != 0 {
			t.Errorf("%s: %v, want 0", name, got.MinEntropy)
		}
	}
}

func TestConcurrencyChangesNothingAndProgressCountsUp(t *testing.T) {
	samples := samplesOf(generate(kinds["drifting"], 5000, 16), 4, unchanged)
	want := testkit.Must(MinEntropy(samples, WithConcurrency(1)))
	next := 0
	got := testkit.Must(MinEntropy(samples, WithConcurrency(100), WithProgress(func(done, total int) {
		if done != next || total != len(want.Estimates) {
			t.Errorf("%d of %d, want %d of %d", done, total, next, len(want.Estimates))
		}
		next++
	})))
	if !reflect.DeepEqual(got, want) || next != len(want.Estimates)+1 {
		t.Errorf("%+v after %d reports, want %+v", got, next, want)
	}
}

// A wideReader gives its flips a width.
type wideReader struct {
	io.Reader
	width int
}

func (w wideReader) Layout() (width, lanes int) { return w.width, 1 }

func TestReadTakesTheFirstSamplesToTheLastBit(t *testing.T) {
	for count, want := range map[int]int{2: 2, 4: 4, 5: 5, MaxSamples: 5} {
		src := testkit.Must(source.NewReader(strings.NewReader("5 1 6 2 3\n"), source.WithFormat("ints")))
		got := testkit.Must(Read(src, count))
		if got.Width != 3 || got.Len() != want || got.Bits.Uint(0, 3*want) != 0o51623>>(15-3*want) {
			t.Errorf("%d samples: %+v", count, got)
		}
	}
}

func TestReadPassesOnAnErrorOnlyIfItComesInTime(t *testing.T) {
	broken := errors.New("broken")
	for count, want := range map[int]error{8: nil, 9: broken} {
		src := wideReader{io.MultiReader(strings.NewReader("four"), iotest.ErrReader(broken)), 4}
		if _, err := Read(src, count); err != want {
			t.Errorf("%d samples: %v, want %v", count, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	some := bitpack.FromBytes([]byte("some"))
	assess := func(s Samples, opts ...Option) error { _, err := MinEntropy(s, opts...); return err }
	read := func(width, count int) error { _, err := Read(wideReader{nil, width}, count); return err }
	for want, err := range map[string]error{
		"width of 0":                  assess(Samples{Bits: some}),
		"width of 17":                 assess(Samples{some, 17}),
		"samples, 1, is not":          assess(Samples{bitpack.Bits{Data: some.Data, Len: 31}, 16}),
		"samples, 10000008, is not":   assess(Samples{bitpack.FromBytes(make([]byte, MaxSamples/8+1)), 1}),
		"4 bytes do not hold 33 bits": assess(Samples{bitpack.Bits{Data: some.Data, Len: 33}, 1}),
		"concurrency of 0":            assess(Samples{some, 1}, WithConcurrency(0)),
		"progress function is nil":    assess(Samples{some, 1}, WithProgress(nil)),
		"width of -1":                 read(-1, 10),
		"samples, 10000001, is not":   read(1, MaxSamples+1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
