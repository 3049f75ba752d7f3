package kernel_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// A new tier starts with some kernels only, so none may count on another.
func TestMethodsMatchTheOracleOnPartialTiers(t *testing.T) {
	const size, hashedBits, hashBits = 4000, 6000, 2500
	data := testkit.Flips(t, 0.4, size)
	input := bitpack.Bits{Data: data, Len: 8*size - 3}
	flips := oracle.Unpack(data, input.Len)

	type trial struct {
		method extract.Method
		want   oracle.Flips
	}
	trials := map[string]trial{}
	for _, name := range []string{
		"vonneumann", "prime:3", "prime:5", "prime:11", "prime:17", "prime:31", "prime:67",
		"dijkstra:7", "dijkstra:13", "elias", "peres", "cascade",
	} {
		trials[name] = trial{testkit.Must(extract.ByName(name)), oracle.ByName(name)(flips)}
	}
	for _, m := range []extract.Model{
		{Width: 1, Order: 6, Lanes: 1}, {Width: 8, Lanes: 1}, {Width: 3, Order: 1, Lanes: 1}, {Width: 1, Lanes: 24},
	} {
		method := testkit.Must(extract.Modelled(extract.VonNeumann(), m))
		want := oracle.Modelled(oracle.ByName("vonneumann"), m.Width, m.Order, m.Lanes)(flips)
		trials[fmt.Sprint(m)] = trial{method, want}
	}
	seed := testkit.Flips(t, 0.5, size)
	hash := testkit.Must(extract.Toeplitz(extract.Hashing{Block: hashedBits, Output: hashBits}, bytes.NewReader(seed)))
	plainHash := oracle.Toeplitz(oracle.Unpack(seed, 8*size), hashBits)
	trials["toeplitz"] = trial{hash, oracle.Hashed(plainHash, hashedBits)(flips)}

	kernel.EachPartialTier(t, func(t *testing.T) {
		for name, trial := range trials {
			var w bitpack.Writer
			trial.method.NewExtractor().Extract(&w, input)
			if !bytes.Equal(oracle.Unpack(w.Bits().Data, w.Bits().Len), trial.want) {
				t.Errorf("%s differs from the oracle", name)
			}
		}
	})
}
