package watch

import (
	"slices"
	"sort"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	// keptMarks cover 16 MiB, and an eighth more for the blocks at the ends of stretches.
	keptMarks = (16 << 20) / kernel.PeakBytes * 9 / 8
	// The first startBits of each of the last keptStarts sources are kept.
	startBits, keptStarts = 4 << 13, 4096
)

// A History is what is remembered of the input of a run: the marks of its last
// 16 MiB in 2 MiB, and the start of each source. The zero value is empty.
type History struct {
	sources int64
	end     int64 // the bytes of all sources so far
	starts  []start

	// The marks are a ring. It is searched only if a mark's hash is in the index,
	// which has the low halves of the last four hashes with each high half.
	index  *[1 << 16]uint64
	hashes []uint32
	marks  []placed
	next   int
}

// A start is the first bits of a source.
type start struct {
	bitpack.Bits
	source int64
	at     int64 // among the bytes of all sources
}

// A placed is a mark's fingerprint, and its place among the bytes of all sources.
type placed struct {
	print fingerprint
	at    int64
}

// Reset forgets everything, and keeps the memory.
func (h *History) Reset() {
	if h.index != nil {
		clear(h.index[:])
	}
	*h = History{starts: h.starts[:0], index: h.index, hashes: h.hashes[:0], marks: h.marks[:0]}
}

// begin returns the number of a new source.
func (h *History) begin() int64 {
	h.sources++
	return h.sources - 1
}

// keepStart remembers the first bits of the latest source.
func (h *History) keepStart(first bitpack.Bits) {
	if len(h.starts) == keptStarts {
		h.starts = slices.Delete(h.starts, 0, 1)
	}
	first.Len = min(first.Len, startBits)
	first.Data = slices.Clone(first.Data[:kernel.Bytes(first.Len)])
	h.starts = append(h.starts, start{first, h.sources - 1, h.end})
}

// locate returns how many sources back a place is, and its byte within that source.
func (h *History) locate(at int64) (sourcesBack int, within int64) {
	i := sort.Search(len(h.starts), func(i int) bool { return h.starts[i].at > at })
	from := h.starts[max(i-1, 0)]
	return int(h.sources - 1 - from.source), max(at-from.at, 0)
}

// A match is a mark of the latest stretch, and where its bytes came before.
type match struct {
	*mark
	earlier int64
}

// add remembers the marks of a stretch of so many bytes, and fills matches with
// the first of them that came before.
func (h *History) add(marks []mark, size int, matches []match) []match {
	if len(marks) > 0 {
		h.makeRoom(len(marks))
	}
	const ones, highs = 0x0001000100010001, 0x8000800080008000
	for i := range marks {
		m := &marks[i]
		bucket, tag := &h.index[m.hash>>16], uint64(uint16(m.hash))
		if x := *bucket ^ tag*ones; (x-ones)&^x&highs != 0 && len(matches) < cap(matches) {
			if earlier, ok := h.find(m); ok {
				matches = append(matches, match{m, earlier})
			}
		}
		*bucket = *bucket<<16 | tag
		if h.next == len(h.marks) {
			h.next = 0
		}
		h.hashes[h.next], h.marks[h.next] = m.hash, placed{m.print, h.end + int64(m.at)}
		h.next++
	}
	h.end += int64(size)
	return matches
}

// makeRoom grows the ring in two steps, so that a short input pays for little of it.
func (h *History) makeRoom(marks int) {
	const few = 1024
	if h.index == nil {
		h.index = new([1 << 16]uint64)
	}
	if size := keptMarks; h.next+marks > len(h.marks) && len(h.marks) < size {
		if h.next+marks <= few {
			size = few
		}
		h.hashes = append(h.hashes, make([]uint32, size-len(h.hashes))...)
		h.marks = append(h.marks, make([]placed, size-len(h.marks))...)
	}
}

// find returns the place of the latest mark like m.
func (h *History) find(m *mark) (at int64, ok bool) {
	for _, span := range [][2]int{{0, h.next}, {h.next, len(h.marks)}} {
		for i, hashes := span[1]-1, h.hashes; i >= span[0]; i-- {
			if hashes[i] == m.hash && h.marks[i].print == m.print {
				return h.marks[i].at, true
			}
		}
	}
	return 0, false
}
