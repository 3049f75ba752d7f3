package stream

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

func drawer(src io.Reader, opts ...Option) *Drawer { return testkit.Must(NewDrawer(src, opts...)) }

func drawAll(t *testing.T, d *Drawer, n uint64) (all []uint64) {
	t.Helper()
	for some := make([]uint64, 333); ; {
		count, err := d.Fill(some, n)
		all = append(all, some[:count]...)
		if err == io.EOF {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func TestA3DrawsAreTheSameSinglyInBulkAndInAnyChunks(t *testing.T) {
	data := testkit.Flips(t, 0.3, 70_000)
	want, ends := oracle.A3(unpack(data), 2, 2, 13)
	if got := drawAll(t, drawer(testkit.Chunked(bytes.NewReader(data), 1001)), 52); !slices.Equal(got, want) {
		t.Errorf("%d draws in bulk, want %d", len(got), len(want))
	}
	src := &testkit.BitSource{Bits: bitpack.FromBytes(data), Step: 1}
	d := drawer(src)
	for i := range 300 {
		if v, err := d.Draw(52); err != nil || v != want[i] || src.Taken != ends[i] || d.Stats().FlipsIn != int64(ends[i]) {
			t.Fatalf("draw %d is %d, %v after %d flips, want %d after %d", i, v, err, src.Taken, want[i], ends[i])
		}
	}
}

func TestA3CostsWhatThePaperSays(t *testing.T) {
	for _, bias := range []float64{0.1, 0.3, 0.5} {
		data := testkit.Flips(t, bias, 2<<20)
		for n, factors := range map[uint64][]float64{2: {2}, 6: {2, 3}, 7: {7}, 52: {2, 2, 13}, 1000: {2, 2, 2, 5, 5, 5}} {
			want := 0.0
			for _, p := range factors {
				want += p / (1 - math.Pow(bias, p) - math.Pow(1-bias, p))
			}
			got := float64(8*len(data)) / float64(len(drawAll(t, drawer(bytes.NewReader(data)), n)))
			t.Logf("n = %d at %v: %.3f flips, formula %.3f, %+.2f%%", n, bias, got, want, 100*(got/want-1))
			if math.Abs(got/want-1) > 0.01 {
				t.Errorf("n = %d at %v costs %.3f flips, want %.3f", n, bias, got, want)
			}
		}
	}
}

func TestARefusedRangeUsesNoInput(t *testing.T) {
	data := testkit.Flips(t, 0.3, 100)
	d := drawer(bytes.NewReader(data))
	if _, err := d.Draw(1<<61 - 1); !errors.As(err, new(*extract.FactorError)) {
		t.Errorf("a large prime gives %v", err)
	}
	for _, d := range []*Drawer{d, drawer(nil, WithRecycling())} {
		if _, err := d.Draw(0); err == nil {
			t.Error("n = 0 was accepted")
		}
		if v, err := d.Draw(1); v != 0 || err != nil {
			t.Errorf("n = 1 gives %d, %v", v, err)
		}
	}
	if want, _ := oracle.A3(unpack(data), 7); !slices.Equal(drawAll(t, d, 7), want) {
		t.Error("later draws changed")
	}
}

func TestDrawsFromAStuckSource(t *testing.T) {
	for _, opt := range []Option{WithConcurrency(1), WithRecycling()} {
		if _, err := drawer(endless(make([]byte, 4096)), opt).Draw(6); !errors.As(err, new(*StuckError)) {
			t.Error(err)
		}
	}
}

func TestRecycledDrawsMatchTheOracleToTheEndOfTheInput(t *testing.T) {
	ranges := []uint64{6, math.MaxUint64, 2, 1_000_003, 1 << 63, 52, 1<<32 + 15}
	for _, size := range []int{1, 2, 3, 9, 20, 21, 3000} {
		data := testkit.Flips(t, 0.3, size)
		d := drawer(testkit.Chunked(bytes.NewReader(data), 7), method("peres"))
		var got []uint64
		v, err := d.Draw(ranges[0])
		for ; err == nil; v, err = d.Draw(ranges[len(got)%len(ranges)]) {
			got = append(got, v)
		}
		if want := oracle.Recycled(oracle.Peres(unpack(data)), ranges...); err != io.EOF || !slices.Equal(got, want) {
			t.Errorf("%d bytes give %d draws and %v, want %d", size, len(got), err, len(want))
		}
	}
}

// Every string of fair bits is equally likely, so all fall in one class. Little
// headroom makes the rare restart common.
func TestRecyclingIsExact(t *testing.T) {
	fairBits := testkit.Experiment{Faces: 2, Length: 13, Class: func([]int) string { return "" }}
	d := drawer(nil, WithMethod(passThrough{}), WithFrame(2))
	for _, ranges := range [][2]uint64{{3, 3}, {6, 6}, {3, 2}, {2, 7}} {
		for _, room := range []int{1, 2, 4, headroom} {
			// A pair of draws is one digit; where the input ends inside a pair, its first draw is left out.
			err := fairBits.Exact(int(ranges[0]*ranges[1]), func(bits []int) (out []byte) {
				if err := d.Reset(&testkit.BitSource{Bits: bitpack.Bits{Data: oracle.Pack(oracle.FromSamples(bits, 1)), Len: len(bits)}, Step: 99}); err != nil {
					t.Fatal(err)
				}
				d.recycler.headroom = room
				for {
					first, err := d.Draw(ranges[0])
					second, other := d.Draw(ranges[1])
					if err != nil || other != nil {
						return out
					}
					out = append(out, byte(first*ranges[1]+second))
				}
			})
			if err != nil {
				t.Errorf("ranges %v, headroom %d: %v", ranges, room, err)
			}
		}
	}
}

func TestRecycledDrawsCostTheirEntropy(t *testing.T) {
	const bias, draws = 0.3, 100_000
	entropy := -bias*math.Log2(bias) - (1-bias)*math.Log2(1-bias)
	for _, n := range []uint64{6, 52, 1_000_003} {
		least := math.Log2(float64(n)) / entropy
		data := testkit.Flips(t, bias, int(least*draws/8))
		cost := float64(8*len(data)) / float64(len(drawAll(t, drawer(bytes.NewReader(data), method("cascade")), n)))
		t.Logf("n = %d: %.4f flips, bound %.4f, %+.2f%%", n, cost, least, 100*(cost/least-1))
		if math.Abs(cost/least-1) > 0.01 {
			t.Errorf("n = %d costs %.4f flips a draw, want %.4f", n, cost, least)
		}
	}
}

func TestAModelMakesDrawsRecycle(t *testing.T) {
	simulator := testkit.Must(source.NewSimulator(0.3, 0, 1))
	d := drawer(simulator)
	if d.Recycles() || !drawer(simulator, WithOrder(1)).Recycles() {
		t.Error("only the modelled Drawer should recycle")
	}
	if err := d.Reset(laidOut{simulator, 3, 1}); err != nil || !d.Recycles() {
		t.Errorf("a source of dice gives %v, and recycling %v", err, d.Recycles())
	}
}

func TestRandSourceGivesTheFairBitsAndThenPanics(t *testing.T) {
	data := testkit.Flips(t, 0.3, 100)
	want := bitpack.FromBytes(readAll(t, data))
	random := rand.New(open(bytes.NewReader(data)).RandSource())
	for at := 0; at+64 <= want.Len; at += 64 {
		if got := random.Uint64(); got != want.Uint(at, 64) {
			t.Fatalf("bit %d on: %x", at, got)
		}
	}
	for range 2 {
		func() {
			defer func() {
				if err, _ := recover().(error); !errors.Is(err, io.EOF) {
					t.Errorf("the panic is %v", err)
				}
			}()
			random.Uint64()
		}()
	}
}
