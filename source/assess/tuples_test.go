package assess

import (
	"bytes"
	"slices"
	"testing"
)

func checkTuples(t *testing.T, symbols []byte, alphabet int) {
	t.Helper()
	got, want := make([]int32, len(symbols)), make([]int32, len(symbols))
	for i := range want {
		want[i] = int32(i)
	}
	slices.SortFunc(want, func(a, b int32) int { return bytes.Compare(symbols[a:], symbols[b:]) })
	if sortSuffixes(symbols, alphabet, got); !slices.Equal(got, want) {
		t.Fatalf("the suffixes of %v are sorted as %v, want %v", symbols, got, want)
	}
	var plain tupleCounts
	for length := 1; ; length++ {
		counts, most := tuplesOf(symbols, length)
		if most < 2 {
			break
		} else if most >= frequentCount {
			plain.commonest = append(plain.commonest, int32(most))
		}
		var pairs int64
		for _, count := range counts {
			pairs += int64(count * (count - 1) / 2)
		}
		plain.equalPairs = append(plain.equalPairs, pairs)
	}
	for _, got := range []tupleCounts{countTuples(symbols, alphabet), countByInduction(symbols, alphabet)} {
		if !got.equal(plain) {
			t.Fatalf("the tuples of %v are counted as %v, want %v", symbols, got, plain)
		}
	}
}

func countByInduction(symbols []byte, alphabet int) tupleCounts {
	return countGroups(sharedByInduction(symbols, alphabet, pack(symbols, alphabet), make([]int32, len(symbols)+1)))
}

func (c tupleCounts) equal(d tupleCounts) bool {
	return slices.Equal(c.commonest, d.commonest) && slices.Equal(c.equalPairs, d.equalPairs)
}

func TestTheRadixSortEqualsInductionOrGivesUp(t *testing.T) {
	noise := generate(uniform, 30_000, 2)
	for name, c := range map[string]struct {
		values   []byte
		finishes bool
	}{
		"bits":               {noise, true},
		"sticky bits":        {generate(echo(1, 0.6), 50_000, 2), true},
		"dice":               {generate(kinds["sum of two"], 20_000, 6), true},
		"lopsided bytes":     {generate(kinds["lopsided"], 20_000, 256), true},
		"a repeated end":     {slices.Concat(noise, noise[:300]), true},
		"zeros at the end":   {slices.Concat(noise, make([]byte, 100)), true},
		"one long repeat":    {slices.Concat(noise, noise[:2000]), false},
		"many short repeats": {generate(echo(500, 0.99), 30_000, 2), false},
		"mostly zeros":       {slices.Concat(noise[:100], make([]byte, 9000)), false},
	} {
		s := ranks(c.values)
		_, finished := sharedByRadix(pack(s.symbols, s.alphabet), make([]int32, len(s.symbols)))
		if got, want := countTuples(s.symbols, s.alphabet), countByInduction(s.symbols, s.alphabet); finished != c.finishes || !got.equal(want) {
			t.Errorf("%s: finished is %v, with %v, want %v", name, finished, got, want)
		}
	}
}

func TestTuplesOfEveryShortText(t *testing.T) {
	for alphabet, longest := range map[int]int{2: 13, 3: 8} {
		var extend func(text []byte)
		extend = func(text []byte) {
			if len(text) >= MinSamples {
				checkTuples(t, text, alphabet)
			}
			for symbol := 0; symbol < alphabet && len(text) < longest; symbol++ {
				extend(append(text, byte(symbol)))
			}
		}
		extend(nil)
	}
}

func FuzzTuples(f *testing.F) {
	// Fibonacci words make the suffix sort recurse deepest.
	a, b := []byte{0}, []byte{0, 1}
	for len(b) < 300 {
		a, b = b, slices.Concat(b, a)
		f.Add(b, byte(1))
	}
	for _, k := range []int{2, 3, 5, 17, 256} {
		f.Add(generate(echo(41, 0.99), 400, k), byte(k-1))
	}
	f.Fuzz(func(t *testing.T, text []byte, highest byte) {
		symbols := make([]byte, min(len(text), 400))
		for i := range symbols {
			symbols[i] = byte(int(text[i]) % (int(highest) + 1))
		}
		if len(symbols) >= MinSamples {
			checkTuples(t, symbols, int(highest)+1)
		}
	})
}
