package assess

import (
	"iter"
	"slices"
)

// sampledEvery is the spacing of the suffixes whose shared prefix is found first.
const sampledEvery = 32

// sharedByInduction returns what countGroups takes, for any text. It needs order to be
// all zeros, and one longer than that.
//
// Taken in the order of the text, what each suffix shares with the one sorted before
// it falls by at most 1 a step. So a sample of them gives all the rest a head start
// (Kärkkäinen, Manzini and Puglisi, "Permuted longest-common-prefix array").
func sharedByInduction(symbols []byte, alphabet int, text *packedText, order []int32) []int32 {
	n := len(symbols)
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

// sortSuffixes fills order, which is as long as text and all zeros, with the starts
// of the suffixes in rising order. Package index/suffixarray does not hand that out.
//
// This is induced sorting (Nong, Zhang and Chan, "Two efficient algorithms for linear
// time suffix array construction"). A suffix falls if the next one is smaller, and
// otherwise rises; a valley is one that rises after one that falls. The order of the
// valleys gives that of all, and is itself that of the suffixes of a shorter text.
func sortSuffixes[T byte | int32](text []T, alphabet int, order []int32) {
	s := suffixSorter[T]{text, order, make([]int32, alphabet), make([]int32, alphabet)}
	for _, symbol := range text {
		s.counts[symbol]++
	}
	s.pointAtEnds()
	for valley := range s.valleys() {
		s.putLast(valley)
	}
	s.induce()
	sorted := s.gatherValleys()
	if shorter, names := s.nameStretches(sorted); names < len(sorted) {
		clear(sorted)
		sortSuffixes(shorter, names, sorted)
		starts, i := shorter, len(shorter)
		for valley := range s.valleys() {
			i--
			starts[i] = valley
		}
		for i, nth := range sorted {
			sorted[i] = starts[nth]
		}
	}
	clear(order[len(sorted):])
	s.pointAtEnds()
	for i, valley := range slices.Backward(sorted) {
		sorted[i] = 0
		s.putLast(valley)
	}
	s.induce()
}

// A suffixSorter keeps a bucket in order for the suffixes that start with each symbol.
type suffixSorter[T byte | int32] struct {
	text   []T
	order  []int32 // 0 also marks a free place, as no suffix stands before the first
	counts []int32
	next   []int32 // where each bucket is being filled
}

func (s *suffixSorter[T]) pointAtEnds() {
	var end int32
	for symbol, count := range s.counts {
		end += count
		s.next[symbol] = end
	}
}

func (s *suffixSorter[T]) pointAtStarts() {
	s.pointAtEnds()
	for symbol, count := range s.counts {
		s.next[symbol] -= count
	}
}

func (s *suffixSorter[T]) putLast(start int32) {
	next := &s.next[s.text[start]]
	*next--
	s.order[*next] = start
}

// valleys yields their starts, from the last to the first.
func (s *suffixSorter[T]) valleys() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		text, rises := s.text, false
		for i := len(text) - 1; i > 0; i-- {
			if text[i-1] == text[i] {
				continue
			}
			if rises && text[i-1] > text[i] && !yield(int32(i)) {
				return
			}
			rises = text[i-1] < text[i]
		}
	}
}

// induce places the falling suffixes from the valleys, and the rising ones from those.
// It leaves next at the first rising suffix of each bucket.
func (s *suffixSorter[T]) induce() {
	text := s.text
	order := s.order
	next := s.next
	s.pointAtStarts()
	last := len(text) - 1
	order[next[text[last]]] = int32(last)
	next[text[last]]++
	for _, start := range order {
		if start == 0 {
			continue
		}
		if before := text[start-1]; before >= text[start] {
			order[next[before]] = start - 1
			next[before]++
		}
	}
	s.pointAtEnds()
	for i := last; i >= 0; i-- {
		start := order[i]
		if start == 0 {
			continue
		}
		if before, first := text[start-1], text[start]; before < first || before == first && int32(i) >= next[first] {
			next[before]--
			order[next[before]] = start - 1
		}
	}
}

// gatherValleys moves them to the front of order after induce, and returns that part.
func (s *suffixSorter[T]) gatherValleys() []int32 {
	valleys, end := s.order[:0], int32(0)
	for symbol, count := range s.counts {
		end += count
		for _, start := range s.order[s.next[symbol]:end] {
			if start > 0 && int(s.text[start-1]) > symbol {
				valleys = append(valleys, start)
			}
		}
	}
	return valleys
}

// nameStretches takes valleys that are sorted by their stretch of text up to the
// next one. It returns the text with a number for each stretch, and how many differ.
// Valleys are at least 2 apart, so the rest of order has room for a note on each.
func (s *suffixSorter[T]) nameStretches(sorted []int32) (shorter []int32, names int) {
	notes := s.order[len(sorted):]
	clear(notes)
	var following int32
	for valley := range s.valleys() {
		// The last stretch is like no other, and only it gets a length of 0.
		notes[valley/2], following = max(0, following+1-valley), valley
	}
	var previous []T
	for i, valley := range sorted {
		stretch := s.text[valley:][:notes[valley/2]]
		if i == 0 || !slices.Equal(stretch, previous) {
			names++
		}
		notes[valley/2], previous = int32(names), stretch
	}
	shorter = notes[:0]
	for _, name := range notes {
		if name > 0 {
			shorter = append(shorter, name-1)
		}
	}
	return shorter, names
}
