package inspect

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// generate packs samples, each of which may depend on those before.
func generate(n, width int, sample func(random *rand.Rand, before []int) int) []byte {
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]int, n)
	return testkit.Samples(width, n, func(i int) int {
		samples[i] = sample(random, samples[:i])
		return samples[i]
	})
}

func examine(data []byte, opts ...Option) *Report {
	return testkit.Must(Read(bytes.NewReader(data), opts...))
}

func flip(random *rand.Rand, bias float64) int { return int(random.Float64() + bias) }

func TestVerdicts(t *testing.T) {
	const n = 1 << 16
	coin := testkit.Flips(t, 0.3, n/8)
	for name, c := range map[string]struct {
		data                             []byte
		independent, recommended, hashes bool
		flags, verdict                   string
	}{
		"coin":      {coin, true, true, false, "", "No dependence"},
		"chain":     {testkit.Chain(t, 0.3, 0.3, 1, n/8), false, true, false, "--order 1", "no dependence is left"},
		"two":       {generate(n, 1, func(r *rand.Rand, b []int) int { return flip(r, 0.3+0.1*float64(len(b)%2)) }), false, true, false, "--lanes 2", "position"},
		"ADC":       {generate(n, 8, func(r *rand.Rand, _ []int) int { return 128 + int(math.Floor(5*r.NormFloat64())) }), false, true, false, "--width 8", ""},
		"dice":      {generate(n, 3, func(r *rand.Rand, _ []int) int { return 1 + r.IntN(6) }), false, true, false, "--width 3", ""},
		"qubits":    {generate(n, 2, func(r *rand.Rand, _ []int) int { return 3*flip(r, 0.45) ^ flip(r, 0.05) }), false, true, false, "--width 2", ""},
		"drift":     {generate(n, 1, func(r *rand.Rand, b []int) int { return flip(r, 0.3+0.1*float64(len(b))/n) }), true, true, false, "", "avoid cascade"},
		"pattern":   {bytes.Repeat([]byte{0x66}, n/8), false, false, false, "", "fixed pattern"},
		"constant":  {make([]byte, 100), false, false, false, "", "constant"},
		"one byte":  {[]byte{0x80}, false, false, false, "", "very short"},
		"sorted":    {slices.Sorted(slices.Values(coin)), false, false, false, "", "are sorted"},
		"twice":     {slices.Concat(testkit.Flips(t, 0.5, 200_000), testkit.Flips(t, 0.5, 5000)), false, false, false, "", "repeat those"},
		"text mode": {bytes.ReplaceAll(testkit.Flips(t, 0.5, n/4), []byte("\n"), []byte("\r\n")), false, false, true, "", "stty raw"},
		"two echoes": {generate(n, 1, func(r *rand.Rand, b []int) int {
			if choice := r.IntN(3); len(b) >= 701 && choice < 2 {
				return b[len(b)-701+choice*264]
			}
			return r.IntN(2)
		}), false, false, true, "", "No model comes close"},
		"faint echo": {generate(4*n, 1, func(r *rand.Rand, b []int) int {
			if choice := r.IntN(20); len(b) >= 701 && choice < 7 {
				return b[len(b)-1-700*(choice/6)]
			}
			return r.IntN(2)
		}), false, true, true, "--order 1", "It leaves this unexplained"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := examine(c.data)
			if r.Independent != c.independent || r.Recommended != c.recommended || (r.Command != "") != c.recommended ||
				(r.Fallback != "") != c.hashes || (r.Hashing != nil) != c.hashes ||
				strings.Join(r.Flags, " ") != c.flags || !strings.Contains(r.Verdict, c.verdict) {
				t.Errorf("independent %v, flags %q, fallback %q: %s", r.Independent, r.Flags, r.Fallback, r.Verdict)
			}
			if text, err := json.Marshal(r); err != nil || bytes.Contains(text, []byte("null")) {
				t.Errorf("%v, or a null in %s", err, text)
			}
		})
	}
}

func TestAllThatIsReadIsTested(t *testing.T) {
	const size = 1e6
	good := testkit.Flips(t, 0.5, size)
	for _, fault := range [][2]int{{size / 2, size}, {200_000, 220_000}, {size - 3000, size}} {
		data := slices.Clone(good)
		copy(data[fault[0]:], testkit.Chain(t, 0.5, 0.9, 2, fault[1]-fault[0]))
		if r := examine(data); r.Independent || !r.Whole || r.Samples != 8*size {
			t.Errorf("a fault in bytes %v gives: %s", fault, r.Verdict)
		}
	}
}

func TestALongFileIsSampledAcrossItsLength(t *testing.T) {
	const size = 40<<20 + 123
	good := testkit.Flips(t, 0.3, size)
	if r := examine(good); r.Whole || r.SampledFrom != 0 || r.Samples != 1<<23 {
		t.Errorf("the start alone gives %d of %d samples", r.Samples, r.SampledFrom)
	}
	if r := examine(good[:2<<20], WithWholeLength()); !r.Whole || r.SampledFrom != 0 || r.Samples != 2<<23 {
		t.Errorf("2 MiB give %d of %d samples", r.Samples, r.SampledFrom)
	}
	if r := examine(good, WithWholeLength()); r.Whole || r.SampledFrom != 8*size || r.Samples > 3<<23 || !r.Independent {
		t.Errorf("the whole length gives %d of %d samples: %s", r.Samples, r.SampledFrom, r.Verdict)
	}
	for _, fault := range [][2]int{{size / 2, size * 5 / 8}, {size - 20_000, size}} {
		data := slices.Clone(good)
		copy(data[fault[0]:], testkit.Chain(t, 0.3, 0.2, 2, fault[1]-fault[0]))
		if r := examine(data, WithWholeLength()); r.Independent {
			t.Errorf("a fault in bytes %v gives: %s", fault, r.Verdict)
		}
	}
}

func TestOnlyAModelThatFailsLooksSmooth(t *testing.T) {
	const n, width = 20_000, 6
	noise := func(r *rand.Rand, spread float64) int { return int(math.Floor(spread*r.NormFloat64() + 0.5)) }
	walk := func(r *rand.Rand, b []int) int {
		if len(b) == 0 {
			return 0
		}
		return b[len(b)-1] + noise(r, 2)
	}
	var level int
	for name, c := range map[string]struct {
		sample func(*rand.Rand, []int) int
		order  int
		smooth bool
	}{
		"noise":                {func(r *rand.Rand, _ []int) int { return 30 + noise(r, 3) }, 0, false},
		"a walk":               {walk, 0, true},
		"a walk, by its order": {walk, 1, false},
		"a hidden walk":        {func(r *rand.Rand, _ []int) int { level += noise(r, 2); return level + noise(r, 0.6) }, 1, true},
	} {
		samples := capture{stretches: []fit.Stretch{{Bits: bitpack.FromBytes(generate(n, width, c.sample))}}}
		if samples.isSmooth(extract.Model{Width: width, Order: c.order, Lanes: 1}) != c.smooth {
			t.Errorf("%s: want %v", name, c.smooth)
		}
	}
}

func TestSilenceIsBlamed(t *testing.T) {
	data := testkit.Flips(t, 0.5, 8000)
	read := func() *Report {
		return testkit.Must(Read(testkit.Must(source.NewReader(bytes.NewReader(data), source.WithFormat("packed"), source.WithWidth(4)))))
	}
	clear(data[100:1100])
	if r := read(); !strings.Contains(r.Verdict, "From sample 201 on, 2000 in a row stand still") {
		t.Errorf("the verdict is: %s", r.Verdict)
	}
	data = data[1100:]
	if !read().Independent {
		t.Error("the rest does no better")
	}
}

func TestErrors(t *testing.T) {
	if _, err := Read(strings.NewReader("")); err != ErrNoSamples {
		t.Errorf("no input gives %v", err)
	}
	if _, err := Read(io.MultiReader(strings.NewReader("ab"), iotest.ErrReader(os.ErrClosed))); err != os.ErrClosed {
		t.Errorf("a failed read gives %v", err)
	}
}

func TestFiguresOfAKnownChain(t *testing.T) {
	r := examine(testkit.Chain(t, 0.5, 0.4, 1, 1<<15))
	for name, pair := range map[string][2]float64{
		"bias": {*r.Bias, 0.5}, "entropy": {r.Entropy, 1}, "min-entropy": {r.MinEntropy, 0.99}, "order 1": {r.EntropyByOrder[1], 0.8813},
		"lag 1": {r.Lags[0].Correlation, 0.4}, "lag 2": {r.Lags[1].Correlation, 0.16}, "cascade": {r.Yields[len(r.Yields)-1].Bits, 0.8813},
	} {
		if math.Abs(pair[0]-pair[1]) > 0.01 {
			t.Errorf("%s is %.4f, want %.4f", name, pair[0], pair[1])
		}
	}
}

// worstZ is the worst of a monobit test, lags 1 to 16 and a byte chi-square, in deviations.
func worstZ(data []byte) (worst float64) {
	flips := oracle.Unpack(data, 8*len(data))
	for lag := range 17 {
		ones, n := 0, float64(len(flips)-lag)
		for i := lag; i < len(flips); i++ {
			if lag == 0 && flips[i] == 1 || flips[i] != flips[i-lag] {
				ones++
			}
		}
		worst = max(worst, math.Abs(2*float64(ones)-n)/math.Sqrt(n))
	}
	var counts [256]float64
	for _, b := range data {
		counts[b]++
	}
	chi, expected := 0.0, float64(len(data))/256
	for _, count := range counts {
		chi += (count - expected) * (count - expected) / expected
	}
	return max(worst, math.Abs(chi-255)/math.Sqrt(510))
}

func TestTheRecommendedFlagsMendTheCaptures(t *testing.T) {
	for name, c := range map[string]struct {
		least, most float64
		lanes       int
	}{"infnoise-raw.bin": {0.84, 0.88, 1}, "nist-ringosc.bin": {0.58, 0.63, 1}, "aquila-qc-shots.txt": {0.40, 0.44, 256}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			flips := testkit.Must(testkit.ReadBits(testkit.Must(source.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(testkit.Shared(t, "captures/"+name))))))))
			r := examine(flips.Data, WithWholeLength())
			run := func(method extract.Method, opts ...stream.Option) []byte {
				return testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(bytes.NewReader(flips.Data), append(opts, stream.WithMethod(method))...))))
			}
			model := []stream.Option{stream.WithWidth(r.Model.Width), stream.WithOrder(r.Model.Order), stream.WithLanes(r.Model.Lanes)}
			yield := float64(8*len(run(extract.Cascade(), model...))) / float64(flips.Len)
			before, after := worstZ(run(extract.VonNeumann())), worstZ(run(extract.VonNeumann(), model...))
			t.Logf("%s: cascade %.4f bits a flip; von Neumann z %.1f, and %.1f with no model", r.Flags, yield, after, before)
			if r.Independent || yield < c.least || yield > c.most || r.Model.Lanes != c.lanes || after > 4 || before < 4 {
				t.Error("those are not as wanted")
			}
		})
	}
}

func TestDriftUnderAModelIsNeverCalledExact(t *testing.T) {
	const n = 1 << 17
	progress := func(before []int) float64 { return float64(len(before)) / n }
	chain := generate(n, 1, func(r *rand.Rand, b []int) int {
		if len(b) > 0 && r.Float64() < 0.4 {
			return b[len(b)-1]
		}
		return flip(r, 0.4+0.1*progress(b))
	})
	r := examine(chain)
	if r.Drift == "" || r.Unexplained != r.Drift || r.Fallback == "" || !strings.Contains(r.Verdict, "not exact") {
		t.Errorf("a drifting chain gets the fallback %q: %s", r.Fallback, r.Verdict)
	}

	die := generate(n, 3, func(r *rand.Rand, b []int) int {
		if r.Float64() < 0.2*progress(b) {
			return 7
		}
		return r.IntN(8)
	})
	r = testkit.Must(Read(testkit.Must(source.NewReader(bytes.NewReader(die), source.WithFormat("packed"), source.WithWidth(3)))))
	if r.Drift == "" || strings.Contains(r.Verdict, "no drift") {
		t.Errorf("a drifting die gives: %s", r.Verdict)
	}
}
