package assess

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// frequentCount is how often a tuple must occur to count as frequent.
const frequentCount = 35

// tupleCounts describe the overlapping tuples of a sequence. Index i is for those of length i+1.
type tupleCounts struct {
	// commonest is the count of the commonest tuple, for as long as that is frequent.
	commonest []int32
	// equalPairs is the number of pairs of equal tuples, for as long as there are any.
	equalPairs []int64
}

func pairsAmong(n int) int64 { return int64(n) * int64(n-1) / 2 }

// countTuples takes linear time, however long the repeats are. Equal tuples start
// suffixes that stand together once sorted, so the groups of all lengths nest, and
// one pass with a stack meets each group once.
func countTuples(symbols []byte, alphabet int) tupleCounts {
	shared := sharedPrefixes(symbols, alphabet)
	longest := slices.Max(shared)
	commonest, equalPairs := make([]int32, longest+1), make([]int64, longest+1)
	type group struct{ length, first int32 }
	var outer []group
	var open group
	for i, length := range shared {
		first := int32(i)
		for open.length > length {
			closed, size := open, int32(i)+1-open.first
			first, open, outer = closed.first, outer[len(outer)-1], outer[:len(outer)-1]
			// It is a group at every length above that of the one around it.
			commonest[closed.length] = max(commonest[closed.length], size)
			equalPairs[closed.length] += pairsAmong(int(size))
			equalPairs[max(open.length, length)] -= pairsAmong(int(size))
		}
		if open.length < length {
			outer, open = append(outer, open), group{length, first}
		}
	}
	frequent := int32(0)
	for length := longest; length > 0; length-- {
		commonest[length-1] = max(commonest[length-1], commonest[length])
		equalPairs[length-1] += equalPairs[length]
		if commonest[length] >= frequentCount {
			frequent++
		}
	}
	return tupleCounts{commonest[1 : frequent+1], equalPairs[1:]}
}

// sampledEvery is the spacing of the suffixes whose shared prefix is found first.
const sampledEvery = 32

// sharedPrefixes returns, for each suffix in sorted order, how many symbols it
// shares with the next one. The last shares none.
//
// Taken in the order of the text, what each suffix shares with the one sorted before
// it falls by at most 1 a step. So a sample of them gives all the rest a head start
// (Kärkkäinen, Manzini and Puglisi, "Permuted longest-common-prefix array").
func sharedPrefixes(symbols []byte, alphabet int) []int32 {
	n := len(symbols)
	order := make([]int32, n+1)
	order[0] = int32(n) // the empty suffix
	sortSuffixes(symbols, alphabet, order[1:])
	sampled := make([]int32, (n+sampledEvery-1)/sampledEvery)
	for i, start := range order[1:] {
		if start%sampledEvery == 0 {
			sampled[start/sampledEvery] = order[i]
		}
	}
	var known int32
	for i, before := range sampled {
		known += sharedLength(symbols[int32(i)*sampledEvery+known:], symbols[before+known:])
		sampled[i], known = known, max(0, known-sampledEvery)
	}
	for i, start := range order[1:] {
		known := max(0, sampled[start/sampledEvery]-start%sampledEvery)
		order[i] = known + sharedLength(symbols[start+known:], symbols[order[i]+known:])
	}
	order[n] = 0
	return order[1:]
}

func sharedLength(a, b []byte) int32 {
	i, n := 0, min(len(a), len(b))
	for ; i+8 <= n; i += 8 {
		if differ := binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]); differ != 0 {
			return int32(i + bits.TrailingZeros64(differ)/8)
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return int32(i)
}
