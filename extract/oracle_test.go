package extract

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// A bench holds a method to its oracle on every tier.
type bench struct {
	name   string
	method Method
	oracle oracle.Method
	block  int // the size of the blocks whose drops are counted, if any
}

func benchOf(name string) bench {
	b := bench{name: name, method: named(name), oracle: oracle.ByName(name)}
	if b.block = b.method.(*builtin).minFlips; b.block == 2 && name != "vonneumann" && name[len(name)-1] != '2' {
		b.block = 0
	}
	return b
}

// run compares the first n flips of data, for each n in lengths. The flips lie
// against an unreadable page, and the output starts at any position in a word.
func (b bench) run(t *testing.T, data []byte, lengths []int) {
	t.Helper()
	flips, fence := oracle.Unpack(data, 8*len(data)), testkit.Fenced(t, len(data))
	wants := make([]oracle.Flips, len(lengths))
	for i, n := range lengths {
		wants[i] = b.oracle(flips[:n])
	}
	t.Run(b.name, func(t *testing.T) {
		testkit.EachTier(t, func(t *testing.T) {
			e, random := b.method.NewExtractor(), rand.New(rand.NewPCG(1, 2))
			local, _ := e.(LocalExtractor)
			var w bitpack.Writer
			for i, n := range lengths {
				place := func(n int) bitpack.Bits {
					if i%4 == 3 {
						return bitpack.Bits{Data: fence[:copy(fence, data[:kernel.Bytes(n)])], Len: n}
					}
					return bitpack.Bits{Data: testkit.AtEnd(fence, data[:kernel.Bytes(n)]), Len: n}
				}
				w.Reset()
				w.WriteUint(1<<64-1, i%64)
				dropped, seen := 0, 0
				feed := func(take func(*bitpack.Writer, bitpack.Bits) int, end int) {
					soFar := place(end)
					dropped += take(&w, soFar)
					if tallier, ok := e.(kernel.Tallier); ok {
						if got, want := tallier.Tally().OnesBetween(soFar.Data, seen, end), oracle.Heads(flips[seen:end]); got != want {
							t.Fatalf("flips %d to %d have %d heads, not %d", seen, end, want, got)
						}
					}
					seen = end
				}
				for at := random.IntN(n + 1); local != nil && i%3 == 1 && at < n; at += random.IntN(n/3 + 2) {
					feed(local.Advance, at)
				}
				feed(e.Extract, n)
				got := oracle.Unpack(w.Bits().Data, w.Bits().Len)
				if !bytes.Equal(got[i%64:], wants[i]) || oracle.Heads(got[:i%64]) != i%64 {
					t.Fatalf("%d flips give %d bits, want %d; or they differ", n, len(got)-i%64, len(wants[i]))
				}
				if b.block > 0 && dropped != oracle.Dropped(flips[:n], b.block) {
					t.Fatalf("%d flips drop %d blocks, want %d", n, dropped, oracle.Dropped(flips[:n], b.block))
				}
			}
		})
	})
}

// lengths returns every length up to dense, and then ever sparser ones up to most.
func lengths(dense, most int) (all []int) {
	for n := 0; n < most; n += 1 + max(0, n-dense)/5 {
		all = append(all, n)
	}
	return append(all, most)
}

// varied returns flips whose bias jumps about, up to runs of one value.
func varied(t *testing.T, size int) (data []byte) {
	t.Helper()
	biases := []float64{0.3, 0.5, 0.97, 0.3, 0.01, 0.7, 0, 0.5, 1, 0.1, 0.9995}
	for i := 0; len(data) < size; i++ {
		data = append(data, testkit.Chain(t, biases[i%len(biases)], 0, uint64(i), 40+len(data)/6)...)
	}
	return data[:size]
}

func TestMethodsMatchTheOracle(t *testing.T) {
	data := varied(t, 20000)
	for _, name := range []string{
		"vonneumann", "prime:2", "prime:3", "prime:5", "prime:7", "prime:11", "prime:13", "prime:31", "prime:61", "prime:67", "prime:257",
		"dijkstra:2", "dijkstra:3", "dijkstra:5", "dijkstra:7", "dijkstra:13", "dijkstra:17", "dijkstra:61", "dijkstra:67", "dijkstra:131",
		"hoeffding", "elias", "peres", "cascade",
	} {
		benchOf(name).run(t, data, lengths(1100, 8*len(data)))
	}
}

func TestEveryPrimeUpTo300AndSomeWideOnes(t *testing.T) {
	data := varied(t, 140000)
	for p := 3; p < 300; p++ {
		if isPrime(uint64(p)) {
			benchOf(fmt.Sprint("prime:", p)).run(t, data[:100*p], []int{64*p - 1, 400*p + 3, 800 * p})
		}
	}
	for _, p := range []int{509, 1621, 1627, 7129, 7151, 32749, 32771, MaxPrime} {
		benchOf(fmt.Sprint("prime:", p)).run(t, data, []int{p - 1, p, 8 * p, 8*p + 64, 8 * len(data)})
	}
	benchOf("dijkstra:1627").run(t, data, []int{1626, 300000})
	// The greatest sums that the reduction mod p ever sees.
	benchOf("prime:65521").run(t, testkit.Flips(t, 0.9999, 1<<17), []int{1 << 20})
}

func TestFramesOfOneBiasMatchTheOracle(t *testing.T) {
	for _, bias := range []float64{0.01, 0.5, 0.95} {
		for _, name := range []string{"cascade", "peres", "hoeffding"} {
			benchOf(name).run(t, testkit.Flips(t, bias, 1<<16), []int{1 << 19})
		}
	}
}

// The sizes that enumeration uses must run the same logic as the shipped ones.
func TestSmallSizesMatchTheOracle(t *testing.T) {
	data := varied(t, 3000)
	for _, b := range []bench{
		{"groups of 2", prime(3, 9), oracle.Blocks(3, oracle.RankSum, 9), 3},
		{"groups of 9", prime(5, 1<<21), oracle.Blocks(5, oracle.RankSum, 1<<21), 5},
		{"words of 6", elias(6), oracle.Elias(6), 0},
		{"words of 4", cascade(cascadeShape{4, 2, 2}), oracle.Cascade(4, 2, 2), 0},
		{"words of 64, keep 3", cascade(cascadeShape{64, 2, 3}), oracle.Cascade(64, 2, 3), 0},
	} {
		b.run(t, data, lengths(100, 8*len(data)))
	}
}

func TestModelsMatchTheOracle(t *testing.T) {
	data := varied(t, 6000)
	names := []string{"elias", "prime:3", "peres", "cascade", "vonneumann", "hoeffding", "dijkstra:5"}
	for i, m := range []Model{
		{1, 1, 1}, {1, 2, 1}, {1, 4, 1}, {1, 9, 1}, {1, 32, 1}, {2, 0, 1}, {3, 0, 1}, {3, 2, 1}, {8, 0, 1}, {8, 4, 1}, {11, 1, 1}, {16, 0, 1},
		{16, 2, 1}, {1, 0, 2}, {1, 0, 8}, {1, 1, 3}, {1, 0, 64}, {1, 2, 65}, {1, 0, 256}, {2, 1, 4}, {5, 1, 13}, {16, 0, 5}, {1, 0, 9000},
	} {
		name := names[i%len(names)]
		b := bench{fmt.Sprint(name, m), testkit.Must(Modelled(named(name), m)), oracle.Modelled(oracle.ByName(name), m.Width, m.Order, m.Lanes), 0}
		b.run(t, data, lengths(140, 8*len(data)))
	}
	most := Model{1, 1, MaxLanes}
	bench{"most lanes", testkit.Must(Modelled(Elias(), most)), oracle.Modelled(oracle.Elias(64), 1, 1, MaxLanes), 0}.
		run(t, testkit.Flips(t, 0.3, 1<<16), []int{1<<19 - 5})
}

// Each order starts to split linearly at a length of its own. The flips before
// and after a context are out of step where the input starts and ends, so the
// inputs differ there.
func TestLinearSplitMatchesTheOracle(t *testing.T) {
	for order := 1; order <= 12; order++ {
		method := []string{"prime:5", "elias", "vonneumann"}[order%3]
		b := bench{fmt.Sprint(method, "/", order), testkit.Must(Modelled(named(method), Model{Order: order})), oracle.Modelled(oracle.ByName(method), 1, order, 1), 0}
		least := minFlipsPerState << order
		for i, bias := range []float64{0.5, 0.3, 0.98, 0.01}[:min(4, 13-order)] {
			data := testkit.Chain(t, bias, 0, uint64(order), 2*least/8+400)
			data[0] ^= byte(i << 7)
			b.run(t, data, []int{least - 1, least, least + 1 + i, 8*len(data) - i})
		}
	}
}

// Whole frames of bytes, and the long columns that vectors transpose.
func TestLongModelsMatchTheOracle(t *testing.T) {
	for _, bias := range []float64{0.5, 0.05} {
		data := testkit.Flips(t, bias, 20000)
		for _, m := range []Model{{8, 0, 1}, {8, 0, 2}, {1, 3, 77}, {1, 0, 192}, {12, 0, 1}} {
			bench{fmt.Sprint(m), testkit.Must(Modelled(named("prime:5"), m)), oracle.Modelled(oracle.ByName("prime:5"), m.Width, m.Order, m.Lanes), 0}.
				run(t, data, []int{8 * len(data)})
		}
	}
}
