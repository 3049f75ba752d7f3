package monitor

import (
	"slices"
	"sort"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	// The first keptStartBits of each of the last keptStarts sources are kept.
	keptStartBits = 4 << 13
	keptStarts    = 4096
	// Of the last recentStarts, more is kept: all of a source that is too short for fingerprints to show an overlap.
	recentStartBits = 16 << 13
	recentStarts    = 16
)

// A History is what is remembered of the input of a run: the fingerprints of its
// last 16 MiB, and the start of each source. The zero value is empty.
type History struct {
	sources int64
	size    int64 // the bits of all sources so far
	starts  []sourceStart
	index   repeatIndex
}

// A sourceStart is the first bits of a source.
type sourceStart struct {
	bitpack.Bits
	source int64
	offset int64 // among all bits of the run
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
	if len(h.starts) >= recentStarts {
		aged := &h.starts[len(h.starts)-recentStarts]
		aged.Bits = cloneStart(aged.Bits, keptStartBits)
	}
	h.starts = append(h.starts, sourceStart{Bits: cloneStart(first, recentStartBits), source: h.sources - 1, offset: h.size})
}

// recent returns the starts of which more is kept.
func (h *History) recent() []sourceStart { return h.starts[max(len(h.starts)-recentStarts, 0):] }

func cloneStart(start bitpack.Bits, most int) bitpack.Bits {
	size := min(start.Len, most)
	return bitpack.Bits{Data: slices.Clone(start.Data[:kernel.Bytes(size)]), Len: size}
}

// addSegment remembers the fingerprints of the next size bits. It appends those
// that came before to matches, up to its capacity.
func (h *History) addSegment(prints []fingerprint, size int, matches []match) []match {
	matches = h.index.add(prints, h.size, matches)
	h.size += int64(size)
	return matches
}

// sourcesBack returns how many sources before the latest one a start came.
func (h *History) sourcesBack(s *sourceStart) int { return int(h.sources - 1 - s.source) }

// locate returns how many sources back an offset in the run is, and its bit within that source.
func (h *History) locate(offset int64) (sourcesBack int, within int64) {
	after := sort.Search(len(h.starts), func(i int) bool { return h.starts[i].offset > offset })
	start := &h.starts[max(after-1, 0)]
	return h.sourcesBack(start), max(offset-start.offset, 0)
}
