package monitor

import (
	"slices"
	"sort"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The first keptStartBits of each of the last keptStarts sources are kept.
const (
	keptStartBits = 4 << 13
	keptStarts    = 4096
)

// A History is what is remembered of the input of a run: the fingerprints of its
// last 16 MiB, and the start of each source. The zero value is empty.
type History struct {
	sources int64
	size    int64 // the bytes of all sources so far
	starts  []sourceStart
	index   repeatIndex
}

// A sourceStart is the first bits of a source.
type sourceStart struct {
	bitpack.Bits
	source int64
	offset int64 // among all bytes of the run
}

// Reset forgets everything, and keeps the memory.
func (h *History) Reset() {
	h.sources = 0
	h.size = 0
	h.starts = h.starts[:0]
	h.index.reset()
}

// beginSource returns the number of a new source.
func (h *History) beginSource() int64 {
	h.sources++
	return h.sources - 1
}

// keepStart remembers the first bits of the latest source.
func (h *History) keepStart(first bitpack.Bits) {
	if len(h.starts) == keptStarts {
		h.starts = slices.Delete(h.starts, 0, 1)
	}
	first.Len = min(first.Len, keptStartBits)
	first.Data = slices.Clone(first.Data[:kernel.Bytes(first.Len)])
	h.starts = append(h.starts, sourceStart{Bits: first, source: h.sources - 1, offset: h.size})
}

// addSegment remembers the fingerprints of the next size bytes. It appends those
// that came before to matches, up to its capacity.
func (h *History) addSegment(prints []fingerprint, size int, matches []match) []match {
	matches = h.index.add(prints, h.size, matches)
	h.size += int64(size)
	return matches
}

// sourcesBack returns how many sources before the latest one a start came.
func (h *History) sourcesBack(s *sourceStart) int { return int(h.sources - 1 - s.source) }

// locate returns how many sources back an offset in the run is, and its byte within that source.
func (h *History) locate(offset int64) (sourcesBack int, within int64) {
	after := sort.Search(len(h.starts), func(i int) bool { return h.starts[i].offset > offset })
	start := &h.starts[max(after-1, 0)]
	return h.sourcesBack(start), max(offset-start.offset, 0)
}
