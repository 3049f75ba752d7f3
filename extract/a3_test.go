package extract

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestA3MatchesTheOracleInAnyPieces(t *testing.T) {
	data := varied(t, 40000)
	fence := testkit.Fenced(t, len(data))
	for n, factors := range map[uint64][]int{
		2: {2}, 3: {3}, 6: {2, 3}, 7: {7}, 52: {2, 2, 13}, 1000: {2, 2, 2, 5, 5, 5}, 187: {11, 17}, 61: {61}, 134: {2, 67},
		1 << 63:       slices.Repeat([]int{2}, 63),
		3 * 5 * 65537: {3, 5, 65537},
	} {
		want, ends := oracle.A3(oracle.Unpack(data, 8*len(data)), factors...)
		testkit.EachTier(t, func(t *testing.T) {
			random := rand.New(rand.NewPCG(n, 1))
			a, got, at := testkit.Must(NewA3(n)), []uint64{}, 0
			for at < 8*len(data) {
				dst, end := make([]uint64, 1+random.IntN(1<<random.IntN(9))), min(at+random.IntN(1<<random.IntN(14)), 8*len(data))
				var drawn int
				drawn, at = a.Draw(dst, bitpack.Bits{Data: testkit.AtEnd(fence, data[:kernel.Bytes(end)]), Len: end}, at)
				if got = append(got, dst[:drawn]...); drawn == len(dst) && at != ends[len(got)-1] {
					t.Fatalf("n = %d: draw %d ends at flip %d, want %d", n, len(got), at, ends[len(got)-1])
				}
			}
			if len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("n = %d: got %d draws, want %d; or they differ", n, len(got), len(want))
			}
		})
	}
}

// One head in a block of the greatest prime, 512 MiB, is drawn as its position.
func TestA3WithTheGreatestFactor(t *testing.T) {
	const p, piece = 4294967291, 1 << 23
	a, flips, dst := testkit.Must(NewA3(p)), bitpack.FromBytes(make([]byte, piece/8)), make([]uint64, 1)
	for range p / piece {
		if drawn, _ := a.Draw(dst, flips, 0); drawn != 0 {
			t.Fatal("drew before the block ended")
		}
	}
	flips.Data[1] = 0x80
	if drawn, next := a.Draw(dst, flips, 0); drawn != 1 || next != p%piece || dst[0] != p/piece*piece+8 {
		t.Errorf("drew %d: %v, up to flip %d", drawn, dst, next)
	}
}

func TestFactorize(t *testing.T) {
	for n, want := range map[uint64][]uint64{
		1:                       {},
		1021 * 1021:             {1021, 1021},
		1031 * 1031 * 1031:      {1031, 1031, 1031},
		4294967291 * 4294967291: {4294967291, 4294967291},
		4294967279 * 4294967291: {4294967279, 4294967291},
		3825123056546413051:     {149491, 747451, 34233211}, // a strong pseudoprime to the first nine prime bases
		math.MaxUint64:          {3, 5, 17, 257, 641, 65537, 6700417},
		math.MaxUint64 - 58:     {math.MaxUint64 - 58},
	} {
		if got := factorize(nil, n); !slices.Equal(got, want) {
			t.Errorf("%d has the factors %v, not %v", n, want, got)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n, product := random.Uint64()>>random.IntN(60)+1, uint64(1)
		for _, p := range factorize(nil, n) {
			if product *= p; !isPrime(p) {
				t.Fatalf("%d has the composite factor %d", n, p)
			}
		}
		if product != n {
			t.Fatalf("the factors of %d multiply to %d", n, product)
		}
	}
}

func TestA3RefusesWhatItCannotDraw(t *testing.T) {
	_, err := NewA3(2 * 4294967311)
	if e := new(FactorError); !errors.As(err, &e) || e.Factor != 4294967311 {
		t.Errorf("a factor above 2^32 gives %v", err)
	}
	if _, err := NewA3(0); err == nil {
		t.Error("n = 0 is accepted")
	}
}

func TestDrawCost(t *testing.T) {
	for _, c := range []struct {
		n          uint64
		bias, want float64
	}{{1, 0.3, 0}, {2, 0.5, 4}, {6, 0.5, 8}, {4, 0.1, 2 * 2 / 0.18}, {5, 0.3, 5 / 0.8295}, {2, 1e-18, 1e18}} {
		if got, err := DrawCost(c.n, c.bias); err != nil || math.Abs(got-c.want) > 1e-9*c.want {
			t.Errorf("n = %d at %v costs %v, %v; want %v", c.n, c.bias, got, err, c.want)
		}
	}
	if got, _ := DrawCost(6, 1); !math.IsInf(got, 1) {
		t.Errorf("a two-headed coin costs %v", got)
	}
	if _, err := DrawCost(6, math.NaN()); err == nil {
		t.Error("a bias of NaN is accepted")
	}
}

func TestBestPrimeBeatsItsNeighbours(t *testing.T) {
	for bias, primes := range map[float64][3]int{0.5: {3, 5, 7}, 0.1: {5, 7, 11}, 0.9: {5, 7, 11}} {
		best := testkit.Must(BestPrime(bias))
		flips := oracle.Unpack(testkit.Flips(t, bias, 1<<17), 1<<20)
		yield := func(p int) int { return len(shipped(testkit.Must(Prime(p)))(flips)) }
		for _, p := range primes {
			if yield(p) > yield(best) {
				t.Errorf("at %v, %d yields more than %d", bias, p, best)
			}
		}
	}
	if p := testkit.Must(BestPrime(1e-12)); p < 50000 {
		t.Errorf("a tiny bias gives %d", p)
	}
	if _, err := BestPrime(0); err == nil {
		t.Error("a bias of 0 is accepted")
	}
}
