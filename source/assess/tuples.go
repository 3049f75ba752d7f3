package assess

import "slices"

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

// countTuples takes linear time, however long the repeats are. It works from how many
// symbols each suffix shares with the next in sorted order.
func countTuples(symbols []byte, alphabet int) tupleCounts {
	text, memory := pack(symbols, alphabet), make([]int32, len(symbols)+1)
	shared, ok := sharedByRadix(text, memory)
	if !ok {
		clear(memory)
		shared = sharedByInduction(symbols, alphabet, text, memory)
	}
	return countGroups(shared)
}

// countGroups takes what each sorted suffix shares with the next, and 0 for the last.
// Equal tuples start suffixes that stand together, so the groups of all lengths nest,
// and one pass with a stack meets each group once.
func countGroups(shared []int32) tupleCounts {
	longest := slices.Max(shared)
	commonest, equalPairs := make([]int32, longest+1), make([]int64, longest+1)
	type group struct{ length, first int32 }
	outer := make([]group, 0, longest) // each is shorter than the one within it
	var open group
	for i, length := range shared {
		first := int32(i)
		for open.length > length {
			closed, size := open, int32(i)+1-open.first
			first = closed.first
			open = outer[len(outer)-1]
			outer = outer[:len(outer)-1]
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
