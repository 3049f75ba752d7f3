package items

import (
	"bytes"
	"hash/maphash"
	"runtime/debug"
)

const (
	// The table of Repeats has a slot of 4 bytes for each bytesPerSlot of the text.
	bytesPerSlot = 8
	leastSlots   = 1 << 12
)

// Repeats returns how many items equal an earlier one, and the first of those.
//
// A set of all the items would take several times the text. So each pass takes the
// items of one part of the hashes, as many as half fill a smaller table.
func (l *List) Repeats() (count int64, first []byte) {
	defer debug.FreeOSMemory()
	slots := make([]uint32, max(len(l.text)/bytesPerSlot, leastSlots)) // each has a place plus 1, or 0
	passes := uint64(2*l.count/len(slots) + 1)
	seed, firstAt := maphash.MakeSeed(), len(l.text)
	for pass := range passes {
		clear(slots)
		for at, item := range l.all() {
			hash := maphash.Bytes(seed, item)
			if hash%passes == pass && !l.insert(slots, hash/passes, at, item) {
				count++
				if at < firstAt {
					firstAt, first = at, item
				}
			}
		}
	}
	return count, first
}

// insert puts an item in a table with open addressing, unless its like is there.
func (l *List) insert(slots []uint32, hash uint64, at int, item []byte) (isNew bool) {
	for i := int(hash % uint64(len(slots))); ; i = (i + 1) % len(slots) {
		if slots[i] == 0 {
			slots[i] = uint32(at) + 1
			return true
		}
		if bytes.Equal(l.from(int(slots[i]-1)), item) {
			return false
		}
	}
}
