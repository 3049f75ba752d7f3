package extract

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// shipped returns the shipped code of a method in the oracle's form.
func shipped(method Method) oracle.Method {
	var w bitpack.Writer
	e := method.NewExtractor()
	return func(flips oracle.Flips) oracle.Flips {
		w.Reset()
		e.Extract(&w, bitpack.Bits{Data: oracle.Pack(flips), Len: len(flips)})
		return oracle.Unpack(w.Bits().Data, w.Bits().Len)
	}
}

func exact(e testkit.Experiment, method oracle.Method) error {
	width := bits.Len(uint(e.Faces - 1))
	return e.Exact(2, func(samples []int) []byte { return method(oracle.FromSamples(samples, width)) })
}

func named(name string) Method { return testkit.Must(ByName(name)) }

// Lei's lemma, on the digits of the shipped kernels: for every head count but 0
// and p, each residue occurs equally often.
func TestEachHeadCountGivesEachResidueEquallyOften(t *testing.T) {
	for _, p := range []int{3, 5, 7, 11, 13, 17, 19, 23} {
		var all kernel.Buffer
		for block := range uint64(1) << p {
			all.Put(block, p)
		}
		digits := make([]byte, 1<<p+kernel.DigitSlack)
		t.Run(fmt.Sprint(p), func(t *testing.T) {
			testkit.EachTier(t, func(t *testing.T) {
				if kept := kernel.Active().NewRankSumLabeller(p).Label(digits, all.Bytes(), 0, 1<<p); kept != 1<<p-2 {
					t.Fatalf("kept %d blocks of %d", kept, 1<<p)
				}
				var seen [24][23]uint64
				for i, digit := range digits[:1<<p-2] {
					seen[bits.OnesCount(uint(i+1))][digit]++
				}
				for heads := 1; heads < p; heads++ {
					if want := kernel.Binomials[p][heads] / uint64(p); slices.Min(seen[heads][:p]) != want || slices.Max(seen[heads][:p]) != want {
						t.Errorf("%d heads give the residues %v times, want %d each", heads, seen[heads][:p], want)
					}
				}
			})
		})
	}
}

func TestMethodsAreExact(t *testing.T) {
	small := func(word, depth, keep int) Method { return cascade(cascadeShape{word, depth, keep}) }
	for name, c := range map[string]struct {
		method Method
		flips  int
	}{
		"vonneumann":                  {VonNeumann(), 13},
		"prime:2":                     {named("prime:2"), 13},
		"prime:3":                     {named("prime:3"), 15},
		"prime:5":                     {named("prime:5"), 16},
		"prime:17":                    {named("prime:17"), 17},
		"prime:3, groups of 2":        {prime(3, 9), 15},
		"prime:3, groups of 3":        {prime(3, 80), 16},
		"prime:5, groups of 2":        {prime(5, 25), 15},
		"prime:7, groups of 1":        {prime(7, 48), 14},
		"dijkstra:7":                  {named("dijkstra:7"), 14},
		"dijkstra:17":                 {named("dijkstra:17"), 17},
		"dijkstra:3, groups of 2":     {dijkstra(3, 9), 15},
		"hoeffding":                   {Hoeffding(), 15},
		"peres":                       {Peres(), 15},
		"elias":                       {Elias(), 15},
		"elias, words of 6":           {elias(6), 15},
		"cascade":                     {Cascade(), 14},
		"cascade, words of 2":         {small(2, 2, 1), 17},
		"cascade, words of 4":         {small(4, 2, 2), 17},
		"cascade, words of 4, keep 3": {small(4, 2, 3), 18},
		"cascade, words of 8":         {small(8, 1, 3), 17},
	} {
		if err := exact(testkit.Coins(c.flips), shipped(c.method)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The small cascades above would prove nothing about the reset if it never
// happened in them. Here the second word's rank lands in the incomplete run.
func TestSmallCascadeResets(t *testing.T) {
	run := shipped(cascade(cascadeShape{word: 4, depth: 0, keep: 2}))
	// With two heads a word has 6 ranks; spans go 6 to 3, then 18 to 2, spilling 1 and 3 bits.
	if kept := run(oracle.Flips{1, 1, 0, 0, 1, 0, 0, 1}); len(kept) != 1+3+1 {
		t.Errorf("value 15 of 18 gives %v", kept)
	}
	if reset := run(oracle.Flips{1, 1, 0, 0, 1, 0, 1, 0}); len(reset) != 1 {
		t.Errorf("value 16 of 18 gives %v", reset)
	}
}

func TestModelsAreExact(t *testing.T) {
	for _, c := range []struct {
		method               Method
		faces, length, order int
		lanes                int
	}{
		{Peres(), 3, 9, 0, 1},
		{Elias(), 6, 6, 0, 1},
		{Peres(), 2, 15, 1, 1},
		{named("prime:3"), 2, 15, 1, 1},
		{Elias(), 2, 15, 2, 1},
		{Hoeffding(), 2, 15, 3, 1},
		{Elias(), 3, 9, 1, 1},
		{Peres(), 2, 15, 0, 2},
		{VonNeumann(), 2, 14, 0, 3},
		{cascade(cascadeShape{2, 2, 2}), 2, 15, 1, 2},
		{Cascade(), 3, 10, 1, 2},
	} {
		model := Model{Width: bits.Len(uint(c.faces - 1)), Order: c.order, Lanes: c.lanes}
		if err := exact(testkit.Chains(c.faces, c.length, c.order, c.lanes), shipped(testkit.Must(Modelled(c.method, model)))); err != nil {
			t.Errorf("%s with %+v: %v", c.method.Name(), model, err)
		}
	}
}

func TestEnumerationCatchesBiasedMethods(t *testing.T) {
	lowBitsOfDigits := func(flips oracle.Flips) (out oracle.Flips) {
		digits, _ := oracle.A3(flips, 5)
		for _, digit := range digits {
			out = append(out, byte(digit>>1&1), byte(digit&1))
		}
		return out
	}
	everyExit := func(flips oracle.Flips) oracle.Flips {
		var exits [2]oracle.Flips
		for i, state := range flips[:len(flips)-1] {
			exits[state] = append(exits[state], flips[i+1])
		}
		return append(oracle.Peres(exits[0]), oracle.Peres(exits[1])...)
	}
	for name, err := range map[string]error{
		"low bits of base-5 digits": exact(testkit.Coins(10), lowBitsOfDigits),
		"blocks of 4":               exact(testkit.Coins(8), oracle.Blocks(4, oracle.RankSum, 1<<60)),
		"cascade with one pool":     exact(testkit.Coins(17), oracle.CascadeWith(4, 2, 2, func(int) int { return 0 })),
		"last exits kept":           exact(testkit.Chains(2, 13, 1, 1), everyExit),
		"a chain with no model":     exact(testkit.Chains(2, 10, 1, 1), shipped(Peres())),
		"two lanes with no model":   exact(testkit.Chains(2, 10, 0, 2), shipped(VonNeumann())),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), "biased") {
			t.Errorf("%s: the harness reports %v", name, err)
		}
	}
}

func TestA3IsExact(t *testing.T) {
	for _, n := range []int{2, 4, 5, 6, 7, 12} {
		a := testkit.Must(NewA3(uint64(n)))
		err := testkit.Coins(15).Exact(n, func(flips []int) (out []byte) {
			if err := a.Reset(uint64(n)); err != nil {
				t.Fatal(err)
			}
			draws := make([]uint64, len(flips))
			drawn, _ := a.Draw(draws, bitpack.Bits{Data: oracle.Pack(oracle.FromSamples(flips, 1)), Len: len(flips)}, 0)
			for _, v := range draws[:drawn] {
				out = append(out, byte(v))
			}
			return out
		})
		if err != nil {
			t.Errorf("n = %d: %v", n, err)
		}
	}
}
