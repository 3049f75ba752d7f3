package extract

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

type family struct {
	name     string
	build    func(Hashing, io.Reader) (*Hash, error)
	plain    func(seed oracle.Flips, m int) oracle.Method
	seedBits func(n, m int) int
}

var families = []family{
	{"toeplitz", Toeplitz, oracle.Toeplitz, func(n, m int) int { return n + m - 1 }},
	{"toeplitz:modified", ModifiedToeplitz, oracle.ModifiedToeplitz, func(n, _ int) int { return n - 1 }},
}

func uniformBytes(n int, seed byte) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data) // it never fails
	return data
}

func uniformSeed() io.Reader { return rand.NewChaCha8([32]byte{}) }

func hashAll(method Method, data []byte, n int) oracle.Flips {
	var w bitpack.Writer
	method.NewExtractor().Extract(&w, bitpack.Bits{Data: data, Len: n})
	return oracle.Unpack(w.Bits().Data, w.Bits().Len)
}

// mostCollisions returns the most seeds under which two different
// blocks of n bits have the same m bits of output.
func mostCollisions(n, m, seedBits int, method func(seed []byte) Method) (most int) {
	var every bitpack.Writer
	for block := range uint64(1) << n {
		every.WriteUint(block, n)
	}
	collisions := make([]int, 1<<(2*n))
	for seed := range 1 << seedBits {
		packed := seed << (16 - seedBits)
		out := hashAll(method([]byte{byte(packed >> 8), byte(packed)}), every.Bits().Data, every.Bits().Len)
		hashes := oracle.Samples(out, m)
		for a := range hashes {
			for b := range a {
				if hashes[a] == hashes[b] {
					collisions[a<<n|b]++
				}
			}
		}
	}
	return slices.Max(collisions)
}

func TestToeplitzFamiliesAreTwoUniversal(t *testing.T) {
	testkit.EachTier(t, func(t *testing.T) {
		for _, f := range families {
			for n := 1; n <= 6; n++ {
				for m := 1; m <= n; m++ {
					seedBits := f.seedBits(n, m)
					most := mostCollisions(n, m, seedBits, func(seed []byte) Method {
						return testkit.Must(f.build(Hashing{Block: n, Output: m}, bytes.NewReader(seed)))
					})
					// The bound is met exactly, except by the identity matrix, under which nothing collides.
					if want := 1 << seedBits >> m; most != want {
						t.Errorf("%s from %d bits to %d: a pair collides under %d of 2^%d seeds, want %d", f.name, n, m, most, seedBits, want)
					}
				}
			}
		}
	})
}

func TestTheEnumerationRejectsASeedWithOneFixedBit(t *testing.T) {
	const n, m = 5, 2
	for _, f := range families {
		seedBits := f.seedBits(n, m)
		most := mostCollisions(n, m, seedBits, func(seed []byte) Method {
			seed[0] &= 0x7f
			return testkit.Must(f.build(Hashing{Block: n, Output: m}, bytes.NewReader(seed)))
		})
		if most <= 1<<seedBits>>m {
			t.Errorf("%s passes", f.name)
		}
	}
}

// fenced returns a copy of data that ends at an unreadable page.
func fenced(memory, data []byte) []byte {
	end := memory[len(memory)-len(data):]
	copy(end, data)
	return end
}

func TestToeplitzEqualsTheOracleAtAnySize(t *testing.T) {
	shapes := [][2]int{{1, 1}, {64, 64}, {65, 1}, {128, 64}, {512, 448}, {1024, 960}, {3072, 3008}, {8192, 3968}, {4200, 4100}, {30000, 100}}
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		n := 1 + random.IntN(1<<(2+random.IntN(11)))
		shapes = append(shapes, [2]int{n, 1 + random.IntN(n)})
	}
	seed, memory := uniformBytes(4000, 1), testkit.Fenced(t, 8000)
	for _, f := range families {
		methods, wanted := make([]Method, len(shapes)), make([]oracle.Flips, len(shapes))
		// Two blocks show that the first leaves nothing behind. The last short one is dropped.
		input := func(n int) ([]byte, int) { return fenced(memory, uniformBytes((2*n+n%3/2+7)/8, 2)), 2*n + n%3/2 }
		for i, shape := range shapes {
			n, m := shape[0], shape[1]
			methods[i] = testkit.Must(f.build(Hashing{Block: n, Output: m}, bytes.NewReader(seed[:(f.seedBits(n, m)+7)/8])))
			wanted[i] = oracle.Hashed(f.plain(oracle.Unpack(seed, 8*len(seed)), m), n)(oracle.Unpack(input(n)))
		}
		testkit.EachTier(t, func(t *testing.T) {
			for i, shape := range shapes {
				if data, n := input(shape[0]); !slices.Equal(hashAll(methods[i], data, n), wanted[i]) {
					t.Errorf("%s from %d bits to %d differs", f.name, shape[0], shape[1])
				}
			}
		})
	}
}

// The oracle is quadratic, so it checks some rows, and the tiers must agree on all.
func TestLongToeplitzBlocksEqualTheOracle(t *testing.T) {
	seed := uniformBytes(1<<18, 1)
	seedFlips := oracle.Unpack(seed, 8*len(seed))
	for _, shape := range [][2]int{{1 << 20, 1<<19 - 128}, {200_003, 171_717}, {300_001, 20_011}} {
		n, m := shape[0], shape[1]
		data := uniformBytes((n+7)/8, 2)
		method, block := testkit.Must(Toeplitz(Hashing{Block: n, Output: m}, bytes.NewReader(seed))), oracle.Unpack(data, n)
		first := hashAll(method, data, n)
		for step := range 41 {
			if i := step * (m - 1) / 40; first[i] != oracle.ToeplitzBit(seedFlips, block, m, i) {
				t.Errorf("from %d bits to %d: bit %d differs", n, m, i)
			}
		}
		testkit.EachTier(t, func(t *testing.T) {
			if !slices.Equal(hashAll(method, data, n), first) {
				t.Errorf("from %d bits to %d differs", n, m)
			}
		})
	}
}

func TestSHA256EqualsTheOracleAtAnySize(t *testing.T) {
	data := fenced(testkit.Fenced(t, 300), uniformBytes(300, 2))
	testkit.EachTier(t, func(t *testing.T) {
		for n := 1; n <= 1100; n += 7 {
			m := min(n, 256-n%5*50)
			want := oracle.Hashed(oracle.Digest(m), n)(oracle.Unpack(data, 2400))
			if got := hashAll(testkit.Must(SHA256(Hashing{Block: n, Output: m})), data, 2400); !slices.Equal(got, want) {
				t.Fatalf("from %d bits to %d differs", n, m)
			}
		}
	})
}

func TestSHA256OfAKnownText(t *testing.T) {
	got := oracle.Pack(hashAll(testkit.Must(SHA256(Hashing{Width: 8, Block: 3, Output: 24})), []byte("abc"), 24))
	if fmt.Sprintf("%x", got) != "ba7816" {
		t.Errorf("got %x", got)
	}
}

func seedless(h Hashing, _ io.Reader) (*Hash, error) { return SHA256(h) }

func TestHashingSizes(t *testing.T) {
	for _, c := range []struct {
		build         func(Hashing, io.Reader) (*Hash, error)
		given         Hashing
		block, output int
	}{
		{seedless, Hashing{MinEntropy: 0.5}, 640, 256},
		{seedless, Hashing{MinEntropy: 0.1}, 3200, 256},
		{seedless, Hashing{MinEntropy: 0.3}, 1067, 256},
		{seedless, Hashing{MinEntropy: 16, Width: 16}, 20, 256},
		{seedless, Hashing{MinEntropy: 0.5, Output: 128}, 384, 128},
		{seedless, Hashing{MinEntropy: 0.5, Block: 1024}, 1024, 256},
		{Toeplitz, Hashing{MinEntropy: 0.5}, 8192, 3968},
		{Toeplitz, Hashing{MinEntropy: 0.499}, 16384, 8047},
		{Toeplitz, Hashing{MinEntropy: 7.9, Width: 8}, 1024, 7961},
		// In floating point, 0.29 × 800 is just under 232.
		{Toeplitz, Hashing{MinEntropy: 0.29, Block: 800}, 800, 104},
		{Toeplitz, Hashing{MinEntropy: 0.5, Block: 258}, 258, 1},
		{Toeplitz, Hashing{MinEntropy: 0.5, Output: 256}, 768, 256},
		{Toeplitz, Hashing{MinEntropy: 0.5, Epsilon: 0x1p-32}, 4096, 1984},
		{Toeplitz, Hashing{MinEntropy: 1, Block: 1000, Epsilon: 1e-10}, 1000, 933},
		{Toeplitz, Hashing{MinEntropy: 1, Block: 1000, Epsilon: math.Exp2(-64.5)}, 1000, 871},
	} {
		method, err := c.build(c.given, uniformSeed())
		if err != nil {
			t.Errorf("%+v: %v", c.given, err)
		} else if got := method.Hashing(); got.Block != c.block || got.Output != c.output {
			t.Errorf("%+v becomes %+v, want %d samples to %d bits", c.given, got, c.block, c.output)
		}
	}
}

func TestHashingRefusals(t *testing.T) {
	for _, c := range []struct {
		build func(Hashing, io.Reader) (*Hash, error)
		given Hashing
		want  string
	}{
		{seedless, Hashing{}, "min-entropy 0"},
		{seedless, Hashing{Block: 1000}, ""},
		{seedless, Hashing{Block: 100}, "longer than its block"},
		{seedless, Hashing{MinEntropy: 1.01}, "at most 1,"},
		{seedless, Hashing{MinEntropy: math.NaN()}, "NaN"},
		{seedless, Hashing{MinEntropy: 1e-300}, "so low"},
		{seedless, Hashing{MinEntropy: 1, Width: 17}, "width 17"},
		{seedless, Hashing{MinEntropy: 1, Output: 257}, "1 to 256"},
		{seedless, Hashing{MinEntropy: 0.5, Block: 639}, "at least 640"},
		{seedless, Hashing{MinEntropy: 0.5, Epsilon: 0.1}, "no epsilon"},
		{Toeplitz, Hashing{Block: 1000}, "min-entropy 0"},
		{Toeplitz, Hashing{Block: 1000, Output: 10, Epsilon: 0.1}, "no epsilon"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Block: 257}, "at least 258"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Block: 8192, Output: 3969}, "at least 8194"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Block: -1}, "block of -1"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Width: 2, Block: MaxBlockBits}, "the most at width 2"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Output: -1}, "output of -1"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Epsilon: 1}, "epsilon 1"},
		{Toeplitz, Hashing{MinEntropy: 0.5, Epsilon: math.NaN()}, "epsilon NaN"},
	} {
		if _, err := c.build(c.given, uniformSeed()); (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v gives %v, want %q", c.given, err, c.want)
		}
	}
}

func TestAHashTakesNoModelButItsWidth(t *testing.T) {
	hash := testkit.Must(SHA256(Hashing{MinEntropy: 2, Width: 3}))
	for model, fits := range map[Model]bool{{}: true, {Width: 3, Lanes: 1}: true, {Width: 1}: false, {Order: 1}: false, {Lanes: 2}: false} {
		if got, err := Modelled(hash, model); (err == nil) != fits || fits && got != Method(hash) {
			t.Errorf("%+v gives %v and %v", model, got, err)
		}
	}
}
