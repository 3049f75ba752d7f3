package assess

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var oracles = map[string]func(symbols []byte, alphabet int) float64{
	"most common value": oracleMostCommonValue, "collision": oracleCollision, "Markov": oracleMarkov,
	"compression": oracleCompression, "t-tuple": oracleTTuple, "LRS": oracleLRS,
	"MultiMCW": oracleMultiMCW, "lag": oracleLag, "MultiMMC": oracleMultiMMC, "LZ78Y": oracleLZ78Y,
}

// A kind of source gives its next value, below k, from those so far.
type kind func(r *rand.Rand, before []byte, k int) int

func uniform(r *rand.Rand, _ []byte, k int) int { return r.IntN(k) }

// echo mostly repeats the value that came some way back.
func echo(back int, chance float64) kind {
	return func(r *rand.Rand, before []byte, k int) int {
		if len(before) >= back && r.Float64() < chance {
			return int(before[len(before)-back])
		}
		return r.IntN(k)
	}
}

var kinds = map[string]kind{
	"uniform":    uniform,
	"lopsided":   func(r *rand.Rand, _ []byte, k int) int { return min(r.IntN(k), r.IntN(k), r.IntN(k)) },
	"sticky":     echo(1, 0.7),
	"echo at 64": echo(64, 0.5),
	"far echo":   echo(128, 0.8),
	"drifting":   func(r *rand.Rand, before []byte, k int) int { return (len(before)/700 + r.IntN(3)/2) % k },
	"stalling": func(r *rand.Rand, before []byte, k int) int {
		if len(before)%1000 > 950 {
			return 0
		}
		return r.IntN(k)
	},
	"sum of two": func(r *rand.Rand, before []byte, k int) int {
		if n := len(before); n > 5 && r.IntN(4) > 0 {
			return (int(before[n-2]) + int(before[n-5])) % k
		}
		return r.IntN(k)
	},
}

func generate(next kind, n, k int) []byte {
	r, values := rand.New(rand.NewPCG(uint64(n), uint64(k))), make([]byte, 0, n)
	for range n {
		values = append(values, byte(next(r, values, k)))
	}
	return values
}

func holdToOracle(t *testing.T, e estimator, what string, values []byte) {
	t.Helper()
	s := ranks(values)
	if e.binaryOnly && !s.binary() {
		return
	}
	got, ok := e.estimate(s)
	if want := oracles[e.name](s.symbols, s.alphabet); ok == math.IsNaN(want) || ok && (!near(got, want) || math.Signbit(got)) {
		t.Errorf("%s: %v, %v; want %v", what, got, ok, want)
	}
}

func eachEstimator(t *testing.T, body func(*testing.T, estimator)) {
	for _, e := range estimators {
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			body(t, e)
		})
	}
}

func named(name string) estimator {
	return estimators[slices.IndexFunc(estimators, func(e estimator) bool { return e.name == name })]
}

func TestEachEstimatorEqualsItsOracle(t *testing.T) {
	eachEstimator(t, func(t *testing.T, e estimator) {
		for name, next := range kinds {
			for k, n := range map[int]int{2: 7000, 5: 4500, 256: 2000} {
				holdToOracle(t, e, fmt.Sprint(name, " of ", k), generate(next, n, k))
			}
		}
	})
}

func TestEachEstimatorAtTheEndsOfItsRange(t *testing.T) {
	eachEstimator(t, func(t *testing.T, e estimator) {
		for _, k := range []int{2, 3, 256} {
			for _, n := range []int{2, 3, 4, 5, 6, 17, 18, 19, 20, 63, 64, 65, 127, 128, 129, 130, 300} {
				holdToOracle(t, e, fmt.Sprint(n, " of ", k), generate(uniform, n, k))
				holdToOracle(t, e, fmt.Sprint(n, " in a loop of ", k), generate(echo(7, 1), n, k))
				holdToOracle(t, e, fmt.Sprint(n, " counting to ", k), generate(func(_ *rand.Rand, b []byte, k int) int { return len(b) % k }, n, k))
			}
		}
		holdToOracle(t, e, "constant", make([]byte, 200))
		holdToOracle(t, e, "one glitch", slices.Insert(make([]byte, 200), 90, 1))
	})
	for _, n := range []int{4095, 4096, 4500} {
		holdToOracle(t, named("MultiMCW"), fmt.Sprint("MultiMCW on ", n), generate(kinds["lopsided"], n, 256))
	}
	for _, n := range []int{6011, 6012} {
		holdToOracle(t, named("compression"), fmt.Sprint("compression on ", n), generate(kinds["sticky"], n, 2))
	}
	holdToOracle(t, named("compression"), "compression on zeros", make([]byte, 7000))
}

func TestLZ78YWithAFullDictionary(t *testing.T) {
	t.Parallel()
	// It fills part of the way through the first count, so only some of those values are ever guessed.
	values := generate(uniform, 4400, 56)
	for i := range 2000 {
		values = append(values, byte(56+i%200))
	}
	holdToOracle(t, named("LZ78Y"), "late values", values)
	holdToOracle(t, named("LZ78Y"), "bits", generate(uniform, 30_000, 2))
}

func TestMultiMMCWithFullChains(t *testing.T) {
	t.Parallel()
	// The longest run goes on past the last values, which came too late to be guessed.
	values := generate(uniform, 100_020, 256)
	holdToOracle(t, named("MultiMMC"), "two repeats", slices.Concat(values, values[97_000:], values[:2000]))
}

// Only order 16 can fill on bits. The chain for wider symbols, which the oracle
// checks, stands in for an oracle that would take long to get that far.
func TestAFullBitChainEqualsTheGeneralOne(t *testing.T) {
	bits := generate(uniform, 250_000, 2)
	fast, general := newScoreboard(maxChainOrder), newScoreboard(maxChainOrder)
	playBitChains(fast, bits)
	playChains(general, bits, 2)
	if fast.guessRecord != general.guessRecord || !slices.Equal(fast.scores, general.scores) {
		t.Errorf("%v with scores %v, want %v with %v", fast.guessRecord, fast.scores, general.guessRecord, general.scores)
	}
}
