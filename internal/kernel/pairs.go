package kernel

import (
	"encoding/binary"
	"math/bits"
)

// batchPairs is how many pairs are unzipped at a time, to stay in the first-level cache.
const batchPairs = 1 << 15

// Pairs is the working memory of PeresStep. Allocated by itself, it starts a cache line.
type Pairs struct{ first [batchPairs / 8]byte }

// unequal[b] holds the first flips of byte b's unequal pairs, and the power of
// two that makes room for them.
var unequal = func() (table [256]struct{ first, scale uint32 }) {
	for b, entry := range peresBytes {
		table[b].first, table[b].scale = uint32(entry.unequal), 1<<entry.unequals
	}
	return table
}()

// VonNeumann appends the first flip of each unequal pair among so many at the
// start of src, or the inverse of that flip. src starts where tally ends.
func (t Tier) VonNeumann(dst *Buffer, tally *Tally, src []byte, pairs int, invert bool) {
	var flip uint64
	if invert {
		flip = ^flip
	}
	done := 4 * t.vonNeumannFast(dst, tally, src[:pairs/4], flip)
	if !t.has(vonNeumannKernel) {
		done = pairs &^ 31
		vonNeumannByTable(dst, src[:done/4], flip)
	}
	c := dst.open(pairs - done)
	for ; done < pairs; done += 32 {
		const firsts = 0xaaaaaaaaaaaaaaaa
		w := Peek(src, 2*done) & Top(2*min(pairs-done, 32))
		differ := (w ^ w<<1) & firsts
		n := uint(bits.OnesCount64(differ))
		c = c.put(t.SelectWord(w^flip, differ)<<(-n&63), n)
	}
	dst.close(c)
}

func vonNeumannByTable(dst *Buffer, src []byte, flip uint64) {
	c := dst.open(4 * len(src))
	for ; len(src) >= 8; src = src[8:] {
		// The run is built behind a 1, which then gives its length.
		v := uint64(unequal[src[0]].scale + unequal[src[0]].first)
		v = v*uint64(unequal[src[1]].scale) + uint64(unequal[src[1]].first)
		v = v*uint64(unequal[src[2]].scale) + uint64(unequal[src[2]].first)
		v = v*uint64(unequal[src[3]].scale) + uint64(unequal[src[3]].first)
		v = v*uint64(unequal[src[4]].scale) + uint64(unequal[src[4]].first)
		v = v*uint64(unequal[src[5]].scale) + uint64(unequal[src[5]].first)
		v = v*uint64(unequal[src[6]].scale) + uint64(unequal[src[6]].first)
		v = v*uint64(unequal[src[7]].scale) + uint64(unequal[src[7]].first)
		n := uint(bits.Len64(v)-1) & 63
		c = c.put((v^flip)<<1<<(63-n), n)
	}
	dst.close(c)
}

// PeresStep is VonNeumann that also keeps what that discards: it sets differ to
// whether each pair differs, and appends the values of the equal pairs to equal.
// differ needs room for the pairs, rounded up to a whole word. It is fastest if
// src and differ go on for StepBytes more.
func (t Tier) PeresStep(dst, equal *Buffer, scratch *Pairs, differ, src []byte, pairs int) {
	// Below this many pairs, the passes cost more to start than they save.
	const minPasses = 1024
	if pairs < minPasses || !t.has(unzipKernel|selectKernel) {
		t.peresByWords(dst, equal, differ, src, pairs)
		return
	}
	for at := 0; at < pairs; at += batchPairs {
		count := min(pairs-at, batchPairs)
		in := src[at/4:]
		out := differ[at/8:]
		size := Bytes(2 * count)
		if whole := (size + StepBytes - 1) &^ (StepBytes - 1); whole <= min(len(in), 2*len(out)) {
			size = whole
		}
		t.unzip(scratch.first[:], out, in[:size])
		t.Select(dst, scratch.first[:], out, count, true)
		t.Select(equal, scratch.first[:], out, count, false)
	}
}

// PeresWord returns, for the pairs of a word, the first flips of the unequal
// ones, whether each differs, and the values of the equal ones, all at the low end.
func (t Tier) PeresWord(w uint64) (unequal, differ, equal uint64) {
	if t.isa(peresWordKernel) != noAssembly {
		return peresWord(w)
	}
	return peresWordByTable(w)
}

// peresBytes[b] is PeresWord for a byte, with its number of unequal pairs.
var peresBytes = func() (table [256]struct{ unequal, differ, equal, unequals uint8 }) {
	for b := range table {
		for entry, shift := &table[b], 6; shift >= 0; shift -= 2 {
			first, differs := uint8(b>>(shift+1)&1), uint8((b>>(shift+1)^b>>shift)&1)
			entry.differ = entry.differ<<1 | differs
			if differs == 1 {
				entry.unequal, entry.unequals = entry.unequal<<1|first, entry.unequals+1
			} else {
				entry.equal = entry.equal<<1 | first
			}
		}
	}
	return table
}()

func peresWordByTable(w uint64) (unequal, differ, equal uint64) {
	for pairs, unequals := uint(0), uint(0); w != 0; w, pairs = w>>8, pairs+4 {
		entry := &peresBytes[uint8(w)]
		unequal |= uint64(entry.unequal) << (unequals & 63)
		differ |= uint64(entry.differ) << (pairs & 63)
		equal |= uint64(entry.equal) << ((pairs - unequals) & 63)
		unequals += uint(entry.unequals)
	}
	return unequal, differ, equal
}

func (t Tier) peresByWords(dst, equal *Buffer, differ, src []byte, pairs int) {
	out, equals := dst.open(pairs), equal.open(pairs)
	for at := 0; at < pairs; at += 32 {
		n := uint(min(pairs-at, 32))
		u, d, e := t.PeresWord(Peek(src, 2*at) >> ((64 - 2*n) & 63))
		unequal := uint(bits.OnesCount64(d))
		out, equals = out.put(u<<(-unequal&63), unequal), equals.put(e<<((unequal-n)&63), n-unequal)
		binary.BigEndian.PutUint32(differ[at/8:], uint32(d<<((32-n)&63)))
	}
	dst.close(out)
	equal.close(equals)
}
