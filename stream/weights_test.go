package stream

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// drawByWeights makes up to so many draws, in batches or from an urn, and goes on after a timeout.
func drawByWeights(d *Drawer, weights []uint64, distinct bool, most int) (draws []uint64) {
	w := testkit.Must(NewWeights(weights))
	urn := w.NewUrn()
	for len(draws) < most {
		batch := make([]uint64, min(most-len(draws), 1+len(draws)%300))
		var n int
		var err error
		if !distinct {
			n, err = d.FillWeighted(batch, w)
		} else if batch[0], err = d.DrawFrom(urn); err == nil {
			n = 1
		}
		draws = append(draws, batch[:n]...)
		if err != nil && (!errors.Is(err, os.ErrDeadlineExceeded) || d.Resume() != nil) {
			break
		}
	}
	return draws
}

// A stallingReader times out before every read.
type stallingReader struct {
	io.Reader
	hasStalled bool
}

func (s *stallingReader) Read(p []byte) (int, error) {
	s.hasStalled = !s.hasStalled
	if s.hasStalled {
		return 0, os.ErrDeadlineExceeded
	}
	return s.Reader.Read(p[:min(len(p), 5)])
}

func TestWeightedDrawsMatchTheOracleToTheEndOfTheInput(t *testing.T) {
	const most = 20_000
	random, many := rand.New(rand.NewPCG(1, 2)), make([]uint64, 700)
	for i := range many {
		many[i] = random.Uint64N(1 << (i % 15))
	}
	for _, weights := range [][]uint64{
		{10, 10, 25}, {1, 1}, {0, 3, 0, 5, 0}, {0, 9, 0}, {1, 999}, many, {1<<22 + 1, 1 << 21}, {1<<23 - 1, 5, 1 << 22},
		{MaxTotalWeight / 2, 1, MaxTotalWeight/2 - 1}, {math.MaxUint64, math.MaxUint64 / 3},
	} {
		for _, size := range []int{1, 9, 40, 3000} {
			data := testkit.Flips(t, 0.3, size)
			fair := oracle.ByName("vonneumann")(unpack(data))
			tosses := oracle.ByName("prime:2")(unpack(data))
			for _, distinct := range []bool{false, true} {
				for name, c := range map[string]struct {
					d    *Drawer
					fair oracle.Flips
				}{
					"at once":       {drawer(bytes.NewReader(data), method("vonneumann")), fair},
					"with timeouts": {drawer(&stallingReader{Reader: bytes.NewReader(data)}, method("vonneumann")), fair},
					"by A3":         {drawer(&stallingReader{Reader: bytes.NewReader(data)}), tosses},
				} {
					got, want := drawByWeights(c.d, weights, distinct, most), oracle.Weighted(c.fair, weights, distinct, most)
					if !slices.Equal(got, want) {
						t.Errorf("%d weights on %d bytes, %s, distinct %v: %d draws differ from the oracle's %d", len(weights), size, name, distinct, len(got), len(want))
					}
				}
			}
		}
	}
}

// Every string of fair bits is equally likely. Among those that give some draws and then
// one more, that one must follow the weights. Little headroom makes the rare restart common.
func TestWeightedDrawsAreExact(t *testing.T) {
	const length, most = 12, 6
	d := drawer(nil, WithMethod(passThrough{}), WithFrame(2))
	for _, weights := range [][]uint64{{1, 2}, {2, 0, 2, 5}, {3, 1, 1, 2}} {
		for _, room := range []int{1, 2, 4, headroom} {
			for _, distinct := range []bool{false, true} {
				next := map[string][]uint64{} // by the draws before, how often each item comes
				for word := range 1 << length {
					input := bitpack.Bits{Data: []byte{byte(word >> 4), byte(word << 4)}, Len: length}
					testkit.Must(0, d.Reset(&testkit.BitSource{Bits: input, Step: 99}))
					d.recycler.headroom = room
					before := ""
					for _, item := range drawByWeights(d, weights, distinct, most) {
						if next[before] == nil {
							next[before] = make([]uint64, len(weights))
						}
						next[before][item]++
						before += string(rune(item))
					}
				}
				for before, counts := range next {
					left := slices.Clone(weights)
					for _, item := range before {
						if distinct {
							left[item] = 0
						}
					}
					if !areProportional(counts, left) || len(next) <= len(weights) {
						t.Fatalf("weights %v, headroom %d: after %v of %d histories come %v", left, room, []rune(before), len(next), counts)
					}
				}
			}
		}
	}
}

func areProportional(a, b []uint64) bool {
	for i := range a {
		for j := range a {
			if a[i]*b[j] != a[j]*b[i] {
				return false
			}
		}
	}
	return true
}

// A run's own draws hold more or less than their entropy, by chance. So the cost is held to what they hold.
func TestWeightedDrawsCostTheirEntropy(t *testing.T) {
	thousand := make([]uint64, 1000)
	for i := range thousand {
		thousand[i] = uint64(i + 1)
	}
	for _, c := range []struct {
		weights []uint64
		size    int
	}{{[]uint64{2, 2, 5}, 20_000}, {thousand, 20_000}, {[]uint64{1, 999}, 2000}, {[]uint64{1 << 40, 1<<41 + 1}, 5000}} {
		w := testkit.Must(NewWeights(c.weights))
		draws := drawByWeights(drawer(bytes.NewReader(testkit.Flips(t, 0.5, c.size)), WithMethod(passThrough{})), c.weights, false, math.MaxInt)
		held := 0.0
		for _, item := range draws {
			held += math.Log2(float64(w.total) / float64(w.items[item].weight))
		}
		spent := float64(8 * c.size)
		t.Logf("%d weights: %.5f bits a draw, entropy %.5f, %+.3f%% over what the draws hold", len(c.weights), spent/float64(len(draws)), w.Entropy(), 100*(spent/held-1))
		if spent > 1.01*held || math.Abs(held/float64(len(draws))/w.Entropy()-1) > 0.1 {
			t.Errorf("%d draws by %d weights hold %.0f bits, and cost %.0f", len(draws), len(c.weights), held, spent)
		}
	}
}

func TestADivisorDividesExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100_000 {
		n := max(uint64(1)<<(i%54)+uint64(i%3)-1, 2)
		if i%2 == 0 {
			n = 2 + random.Uint64N(n)
		}
		top := uint64(math.MaxInt64)
		for _, x := range []uint64{0, n - 1, n, top, top - top%n, top - top%n - 1, random.Uint64N(top)} {
			if got := newDivisor(n).quotient(x); got != x/n {
				t.Fatalf("%d / %d is %d", x, n, got)
			}
		}
	}
}

func TestWeightsThatAreRefused(t *testing.T) {
	for want, all := range map[error][][]uint64{
		ErrNoWeight:       {nil, {0, 0}},
		ErrWeightTooLarge: {{MaxTotalWeight, 1}, {math.MaxUint64, 2}},
	} {
		for _, weights := range all {
			if _, err := NewWeights(weights); !errors.Is(err, want) {
				t.Errorf("%v give %v", weights, err)
			}
		}
	}
	d := drawer(bytes.NewReader(nil))
	for _, w := range []*Weights{nil, {}} {
		if _, err := d.DrawWeighted(w); err == nil || err == io.EOF {
			t.Errorf("%v give %v", w, err)
		}
	}
	urn := testkit.Must(NewWeights([]uint64{0, 4})).NewUrn()
	first, err := d.DrawFrom(urn)
	if _, after := d.DrawFrom(urn); first != 1 || err != nil || !errors.Is(after, ErrUrnEmpty) {
		t.Errorf("an urn of one item gives %d and %v, and then %v", first, err, after)
	}
}

func TestAFloatIsADrawBelow2To53(t *testing.T) {
	data := testkit.Flips(t, 0.3, 500)
	floats := drawer(bytes.NewReader(data), method("vonneumann"))
	for _, steps := range oracle.Recycled(oracle.ByName("vonneumann")(unpack(data)), 1<<53) {
		if got, err := floats.Float64(); got != math.Ldexp(float64(steps), -53) || err != nil {
			t.Fatalf("%d steps give %v and %v", steps, got, err)
		}
	}
	if _, err := floats.Float64(); err != io.EOF {
		t.Errorf("the end gives %v", err)
	}
}

func TestFormatVersion1OfWeightedDraws(t *testing.T) {
	data := testkit.Flips(t, 0.3, 20_001)
	pinned := 0
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "testdata", "format-v1-weights.txt"))))) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		fields := strings.Fields(line)
		var weights []uint64
		for text := range strings.SplitSeq(fields[2], ",") {
			weights = append(weights, testkit.Must(strconv.ParseUint(text, 10, 64)))
		}
		var text []byte
		for _, item := range drawByWeights(drawer(bytes.NewReader(data), method(fields[1])), weights, fields[0] == "distinct", math.MaxInt) {
			text = fmt.Appendln(text, item)
		}
		if got := fmt.Sprintf("%x", sha256.Sum256(text)); got != fields[3] {
			t.Errorf("%s: got %s", strings.TrimSpace(line), got)
		}
		pinned++
	}
	if pinned == 0 {
		t.Error("nothing is pinned")
	}
}
