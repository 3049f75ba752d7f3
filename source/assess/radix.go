package assess

import (
	"math/bits"
	"slices"
)

const (
	// The suffixes go into buckets by their first bucketBits, so that each bucket fits
	// the cache. There they are sorted by keyBits at a time.
	bucketBits = 12
	keyBits    = 24

	// The radix sort gives up on a bucket with more than a share of a long text, on a
	// repeat of more than deepestBits, and after keysPerSuffix keys a suffix.
	largestShare  = 8
	smallBucket   = 1024
	deepestBits   = 1024
	keysPerSuffix = 3
)

// sharedByRadix returns what countGroups takes, in memory as long as the text. On
// noise it is several times as fast as sharedByInduction. It gives up if the text
// repeats itself so much that it would be slower.
func sharedByRadix(text *packedText, memory []int32) (shared []int32, ok bool) {
	const buckets = 1 << bucketBits
	bucketOf := func(start int32) uint16 { return bits.Reverse16(uint16(text.window(start, 0))) >> (16 - bucketBits) }
	var next [buckets]int32
	for start := range text.length {
		next[bucketOf(start)]++
	}
	largest := slices.Max(next[:])
	if largest > max(smallBucket, text.length/largestShare) {
		return nil, false
	}
	toOffsets(next[:])
	for start := range text.length {
		at := &next[bucketOf(start)]
		memory[*at] = start
		*at++
	}
	r := radixSorter{text: text, spare: make([]sortKey, largest), keysLeft: keysPerSuffix * int(text.length)}
	keys := make([]sortKey, 0, largest)
	var from, previous int32
	for _, to := range next {
		if from == to {
			continue
		}
		keys = keys[:0]
		for _, start := range memory[from:to] {
			keys = append(keys, sortKey(start))
		}
		if !r.refine(keys, memory[from:to], bucketBits) {
			return nil, false
		}
		if from > 0 {
			memory[from-1] = text.sharedLength(previous, keys[0].start())
		}
		from, previous = to, keys[len(keys)-1].start()
	}
	memory[text.length-1] = 0
	return memory[:text.length], true
}

// toOffsets turns the sizes of parts into their starts.
func toOffsets(sizes []int32) {
	var offset int32
	for i, size := range sizes {
		sizes[i], offset = offset, offset+size
	}
}

// A sortKey is, from the top: keyBits of a suffix, with zeros past the end of the text;
// a byte that rises with the length of the suffix, and is full if it goes on past those
// bits; and the start of the suffix.
type sortKey uint64

const (
	startBits = 32
	// mostLeft is that byte when full. It counts from bucketBits before the key,
	// as a suffix may end even there.
	mostLeft = bucketBits + keyBits + 1
)

func (k sortKey) start() int32        { return int32(uint32(k)) }
func (k sortKey) left() int           { return int(uint8(k >> startBits)) }
func (k sortKey) ties(l sortKey) bool { return (k^l)>>startBits == 0 }

type radixSorter struct {
	text     *packedText
	spare    []sortKey
	keysLeft int
}

// refine sorts suffixes whose first depth bits are equal, and fills in what each but
// the last shares with the next.
func (r *radixSorter) refine(keys []sortKey, shared []int32, depth int) bool {
	r.keysLeft -= len(keys)
	if r.keysLeft < 0 || depth > deepestBits {
		return false
	}
	text, counted := r.text, depth-bucketBits
	for i, k := range keys {
		word := bits.Reverse32(uint32(text.window(k.start(), uint(depth)))) >> (32 - keyBits)
		left := min(mostLeft, int(text.length-k.start())<<(text.logWidth&3)-counted)
		keys[i] = (sortKey(word)<<8|sortKey(left))<<startBits | sortKey(k.start())
	}
	r.sort(keys, 64)
	first := 0
	for i, k := range keys {
		if i+1 < len(keys) {
			next := keys[i+1]
			if k.ties(next) {
				continue
			}
			equal := bucketBits + min(keyBits, bits.LeadingZeros64(uint64(k^next)))
			shared[i] = int32((counted + min(equal, k.left(), next.left())) >> (text.logWidth & 3))
		}
		if i > first && !r.refine(keys[first:i+1], shared[first:i+1], depth+keyBits) {
			return false
		}
		first = i + 1
	}
	return true
}

const (
	// fewKeys are sorted by insertion.
	fewKeys       = 32
	mostDigitBits = 11
)

// sort takes keys that differ only in their lowest unsorted bits. It leaves ties in any order.
func (r *radixSorter) sort(keys []sortKey, unsorted int) {
	if len(keys) > fewKeys && unsorted > startBits {
		r.spread(keys, unsorted)
	}
	for i, k := range keys {
		for ; i > 0 && keys[i-1]>>startBits > k>>startBits; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = k
	}
}

// spread sorts by the next digit, which has about as many values as there are keys,
// and then sorts those parts that are not short.
func (r *radixSorter) spread(keys []sortKey, unsorted int) {
	var table [1 << mostDigitBits]int32
	digitBits := min(mostDigitBits, bits.Len(uint(len(keys))), unsorted-startBits)
	next, shift := table[:1<<digitBits], (unsorted-digitBits)&63
	mask := sortKey(len(next) - 1)
	for _, k := range keys {
		next[k>>shift&mask]++
	}
	toOffsets(next)
	for _, k := range r.spare[:copy(r.spare, keys)] {
		at := &next[k>>shift&mask]
		keys[*at] = k
		*at++
	}
	var from int32
	for _, to := range next {
		if to-from > fewKeys {
			r.sort(keys[from:to], shift)
		}
		from = to
	}
}
