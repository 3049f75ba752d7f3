package monitor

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

	index *[buckets]bucket
	marks []placed // a ring
	links []link   // one for each of them
	next  int
}

// A bucket has the place in the ring of its latest mark, above a byte from the
// hash of each of its last bucketTags marks. Those rule out nearly every search.
type bucket uint64

const buckets, bucketTags = 1 << 15, 6

func (b bucket) latest() uint16 { return uint16(b >> (8 * bucketTags)) }

func (b bucket) has(tag uint8) bool {
	const ones, highs = 0x010101010101, 0x808080808080
	x := b ^ bucket(tag)*ones
	return (x-ones)&^x&highs != 0
}

func (b bucket) with(tag uint8, place int) bucket {
	return b<<24>>16 | bucket(tag) | bucket(place)<<(8*bucketTags)
}

// A link leads to the mark before in the same bucket, unless that place has been
// reused. It has its own mark's hash, as the mark itself is seldom in the cache.
type link struct {
	older uint16
	hash  uint16
}

// The parts of a mark's hash. That of its link starts with a part of its bucket's number.
func (m *mark) bucket() uint32   { return m.hash % buckets }
func (m *mark) tag() uint8       { return uint8(m.hash >> 16) }
func (m *mark) linkHash() uint16 { return uint16(m.hash>>24<<8 | m.hash&0xff) }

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
	*h = History{starts: h.starts[:0], index: h.index, links: h.links[:0], marks: h.marks[:0]}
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
	index, ring, links, next := h.index, h.marks, h.links[:len(h.marks)], h.next
	for i := range marks {
		m := &marks[i]
		b, tag := &index[m.bucket()], m.tag()
		if b.has(tag) && len(matches) < cap(matches) {
			if earlier, ok := h.find(m, b.latest()); ok {
				matches = append(matches, match{m, earlier})
			}
		}
		if next == len(ring) {
			next = 0
		}
		ring[next].print, ring[next].at, links[next] = m.print, h.end+int64(m.at), link{b.latest(), m.linkHash()}
		*b = b.with(tag, next)
		next++
	}
	h.next = next
	h.end += int64(size)
	return matches
}

// makeRoom grows the ring in two steps, so that a short input pays for little of it.
func (h *History) makeRoom(marks int) {
	const few = 1024
	if h.index == nil {
		h.index = new([buckets]bucket)
	}
	if size := keptMarks; h.next+marks > len(h.marks) && len(h.marks) < size {
		if h.next+marks <= few {
			size = few
		}
		h.links = append(h.links, make([]link, size-len(h.links))...)
		h.marks = append(h.marks, make([]placed, size-len(h.marks))...)
	}
}

// find returns where the latest mark like m was, from a place in the ring on.
func (h *History) find(m *mark, place uint16) (at int64, ok bool) {
	for range bucketTags {
		l := h.links[place]
		if uint8(l.hash) != uint8(m.bucket()) {
			break
		} else if l.hash == m.linkHash() && h.marks[place].print == m.print {
			return h.marks[place].at, true
		}
		place = l.older
	}
	return 0, false
}
