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
	outer := make([]group, 0, longest) // each is shorter than the one within it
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
	text := pack(symbols, alphabet)
	var known int32
	for i, before := range sampled {
		known += text.sharedLength(int32(i)*sampledEvery+known, before+known)
		sampled[i], known = known, max(0, known-sampledEvery)
	}
	for i, start := range order[1:] {
		known := max(0, sampled[start/sampledEvery]-start%sampledEvery)
		order[i] = known + text.sharedLength(start+known, order[i]+known)
	}
	order[n] = 0
	return order[1:]
}

// A packedText is compared a word at a time, and suits the cache better than a byte a symbol.
type packedText struct {
	data     []byte // lowest bit first, with a word to spare
	length   int32
	logWidth uint // a symbol takes 1, 2, 4 or 8 bits
}

func pack(symbols []byte, alphabet int) *packedText {
	t := &packedText{length: int32(len(symbols))}
	for 1<<(1<<t.logWidth) < alphabet {
		t.logWidth++
	}
	t.data = make([]byte, len(symbols)<<t.logWidth/8+8)
	for i, symbol := range symbols {
		at := uint(i) << t.logWidth
		t.data[at/8] |= symbol << (at % 8)
	}
	return t
}

// windowBits is how many bits of a window are the text's, wherever it starts.
const windowBits = 56

func (t *packedText) window(start int32) uint64 {
	at := uint(start) << t.logWidth
	return binary.LittleEndian.Uint64(t.data[at/8:]) >> (at % 8)
}

// sharedLength returns how many symbols the suffixes at a and b have in common.
func (t *packedText) sharedLength(a, b int32) int32 {
	most := t.length - max(a, b)
	for length := int32(0); length < most; length += windowBits >> t.logWidth {
		if equal := bits.TrailingZeros64(t.window(a+length) ^ t.window(b+length)); equal < windowBits {
			return min(most, length+int32(equal>>t.logWidth))
		}
	}
	return most
}
