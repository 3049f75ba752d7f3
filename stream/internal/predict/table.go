package predict

import "sync"

// A table has an entry for each value of the widest view. Every look at some samples
// needs a few, and fresh memory would take longer to get than the look itself.
type table [1 << 16]uint32

var spareTables = sync.Pool{New: func() any { return new(table) }}

// borrowTable returns so many zeros, which are valid until release is called.
func borrowTable(size int) (entries []uint32, release func()) {
	t, _ := spareTables.Get().(*table)
	clear(t[:size])
	return t[:size], func() { spareTables.Put(t) }
}
