package inspect

import (
	"bytes"
	"encoding/json"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

func examine(samples bitpack.Bits, width int) *Report {
	samples.Len = min(samples.Len, MaxBits)
	return Examine(Capture{Samples: samples, Layout: extract.Model{Width: width, Lanes: 1}, MayGroup: width == 1})
}

func generate(n, width int, sample func(random *rand.Rand, before []int) int) bitpack.Bits {
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]int, n)
	for i := range samples {
		samples[i] = sample(random, samples[:i])
	}
	return bitpack.Bits{Data: oracle.Pack(oracle.FromSamples(samples, width)), Len: n * width}
}

func flip(random *rand.Rand, bias float64) int { return int(random.Float64() + bias) }

func TestVerdicts(t *testing.T) {
	const n = 1 << 16
	for name, c := range map[string]struct {
		samples                  bitpack.Bits
		width                    int
		independent, recommended bool
		flags, verdict           string
	}{
		"coin":     {bitpack.FromBytes(testkit.Flips(t, 0.3, n/8)), 1, true, true, "", "No dependence"},
		"die":      {generate(n, 3, func(r *rand.Rand, _ []int) int { return 1 + r.IntN(7)%6 }), 3, true, true, "", "No dependence"},
		"chain":    {bitpack.FromBytes(testkit.Chain(t, 0.3, 0.3, 1, n/8)), 1, false, true, "--order 1", "no dependence is left"},
		"two":      {generate(n, 1, func(r *rand.Rand, b []int) int { return flip(r, 0.3+0.1*float64(len(b)%2)) }), 1, false, true, "--lanes 2", "position"},
		"ADC":      {generate(n, 8, func(r *rand.Rand, _ []int) int { return 128 + int(math.Floor(5*r.NormFloat64())) }), 1, false, true, "--width 8", ""},
		"drift":    {generate(n, 1, func(r *rand.Rand, b []int) int { return flip(r, 0.3+0.1*float64(len(b))/n) }), 1, true, true, "", "avoid cascade"},
		"pattern":  {bitpack.FromBytes(bytes.Repeat([]byte{0x66}, n/8)), 1, false, false, "", "fixed pattern"},
		"constant": {bitpack.FromBytes(make([]byte, 100)), 1, false, false, "", "constant"},
		"one flip": {bitpack.Bits{Data: []byte{0x80}, Len: 1}, 1, false, false, "", "very short"},
		"two echoes": {generate(n, 1, func(r *rand.Rand, b []int) int {
			if choice := r.IntN(3); len(b) >= 701 && choice < 2 {
				return b[len(b)-701+choice*264]
			}
			return r.IntN(2)
		}), 1, false, false, "", "No model comes close"},
		"faint echo": {generate(4*n, 1, func(r *rand.Rand, b []int) int {
			if choice := r.IntN(20); len(b) >= 701 && choice < 7 {
				return b[len(b)-1-700*(choice/6)]
			}
			return r.IntN(2)
		}), 1, false, true, "--order 1", "It leaves this unexplained"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := examine(c.samples, c.width)
			if r.Independent != c.independent || r.Recommended != c.recommended || (r.Command != "") != c.recommended ||
				strings.Join(r.Flags, " ") != c.flags || !strings.Contains(r.Verdict, c.verdict) {
				t.Errorf("independent %v, flags %q:\n%s", r.Independent, r.Flags, r.Text())
			}
			if lines := strings.Count(r.Text(), "\n"); lines > 24 {
				t.Errorf("%d lines are more than a screen", lines)
			}
			if text, err := json.Marshal(r); err != nil || bytes.Contains(text, []byte("null")) {
				t.Errorf("%v, or a null in %s", err, text)
			}
			var picture bytes.Buffer
			if err := r.Plot(&picture, "png"); err != nil || testkit.Must(png.DecodeConfig(&picture)).Width < 1000 {
				t.Errorf("%v, or a small picture", err)
			}
		})
	}
}

func TestFiguresOfAKnownChain(t *testing.T) {
	r := examine(bitpack.FromBytes(testkit.Chain(t, 0.5, 0.4, 1, 1<<15)), 1)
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
			r := examine(flips, 1)
			flag := func(name string, otherwise int) int {
				if i := slices.Index(r.Flags, name); i >= 0 {
					return testkit.Must(strconv.Atoi(r.Flags[i+1]))
				}
				return otherwise
			}
			run := func(method extract.Method, opts ...stream.Option) []byte {
				return testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(bytes.NewReader(flips.Data), append(opts, stream.WithMethod(method))...))))
			}
			model := []stream.Option{stream.WithWidth(flag("--width", 1)), stream.WithOrder(flag("--order", 0)), stream.WithLanes(flag("--lanes", 1))}
			yield := float64(8*len(run(extract.Cascade(), model...))) / float64(flips.Len)
			before, after := worstZ(run(extract.VonNeumann())), worstZ(run(extract.VonNeumann(), model...))
			t.Logf("%s: cascade %.4f bits a flip; von Neumann z %.1f, and %.1f with no model", r.Flags, yield, after, before)
			if r.Independent || yield < c.least || yield > c.most || flag("--lanes", 1) != c.lanes || after > 4 || before < 4 {
				t.Error("those are not as wanted")
			}
		})
	}
}
