package monitor

const (
	// indexCapacity is the fingerprints of 16 MiB, and an eighth more for the blocks at the ends of segments.
	indexCapacity = (16 << 20) / anchorBlockBytes * 9 / 8
	// smallCapacity is the first size of the ring, so that a short input pays for little of it.
	smallCapacity = 1024
	indexBuckets  = 1 << 15
	// bucketDepth is how many of a bucket's latest fingerprints can be found.
	bucketDepth = 6
)

// A repeatIndex finds a fingerprint among the last indexCapacity, in 2 MiB. It is
// a chained hash table whose entries lie in a ring, where the newest overwrites
// the oldest. The zero value is empty.
type repeatIndex struct {
	buckets *[indexBuckets]bucket
	entries []indexEntry // the ring
	links   []link       // one for each entry
	next    int          // the slot of the ring to write next
}

// An indexEntry is a fingerprint's digest, and its offset among all bits of the run.
type indexEntry struct {
	digest digest
	offset int64
}

// A link leads to the entry before in the same bucket, unless that slot has been
// reused. It has a part of its own entry's hash, as the entry is seldom in the cache.
type link struct {
	older uint16
	check uint16
}

// A bucket has the slot of its latest entry, above a one-byte tag for each of its
// last bucketDepth entries. The tags rule out nearly every search.
type bucket uint64

const bucketTagBits = 8 * bucketDepth

func (b bucket) latest() uint16 { return uint16(b >> bucketTagBits) }

// mayHold reports whether one of the bucket's tags is tag. It compares all at once.
func (b bucket) mayHold(tag uint8) bool {
	const lowBits, highBits = 0x010101010101, 0x808080808080
	x := b ^ bucket(tag)*lowBits
	return (x-lowBits)&^x&highBits != 0
}

// with returns the bucket with a new latest entry, and without its oldest tag.
func (b bucket) with(tag uint8, slot int) bucket {
	const slotBits = 64 - bucketTagBits
	olderTags := b << (slotBits + 8) >> slotBits
	return bucket(slot)<<bucketTagBits | olderTags | bucket(tag)
}

// The parts of a fingerprint's hash. The low byte of a check is that of the
// bucket's number, and so shows most slots that another bucket has reused.
func bucketOf(hash uint32) uint32 { return hash % indexBuckets }
func tagOf(hash uint32) uint8     { return uint8(hash >> 16) }
func checkOf(hash uint32) uint16  { return uint16(hash>>24<<8 | hash&0xff) }

// A match is a fingerprint whose bytes came before, at an offset among all bits of the run.
type match struct {
	*fingerprint
	earlier int64
}

// reset empties the index, and keeps its memory.
func (x *repeatIndex) reset() {
	if x.buckets != nil {
		clear(x.buckets[:])
	}
	x.entries = x.entries[:0]
	x.links = x.links[:0]
	x.next = 0
}

// add inserts the fingerprints of a segment that starts at an offset in the run.
// It appends those that were there already to matches, up to its capacity.
func (x *repeatIndex) add(prints []fingerprint, offset int64, matches []match) []match {
	if len(prints) == 0 {
		return matches
	}
	x.grow(len(prints))
	// Local copies spare the loop a reload after each store.
	buckets := x.buckets
	entries := x.entries
	links := x.links[:len(entries)]
	next := x.next
	for i := range prints {
		p := &prints[i]
		b := &buckets[bucketOf(p.hash)]
		tag := tagOf(p.hash)
		if b.mayHold(tag) && len(matches) < cap(matches) {
			if earlier, ok := x.find(p, b.latest()); ok {
				matches = append(matches, match{p, earlier})
			}
		}
		if next == len(entries) {
			next = 0
		}
		entries[next].digest = p.digest
		entries[next].offset = offset + int64(p.at)
		links[next] = link{older: b.latest(), check: checkOf(p.hash)}
		*b = b.with(tag, next)
		next++
	}
	x.next = next
	return matches
}

// grow makes room for n more entries, until the ring has its full size.
func (x *repeatIndex) grow(n int) {
	if x.buckets == nil {
		x.buckets = new([indexBuckets]bucket)
	}
	needed := x.next + n
	if needed <= len(x.entries) || len(x.entries) == indexCapacity {
		return
	}
	size := indexCapacity
	if needed <= smallCapacity {
		size = smallCapacity
	}
	x.links = append(x.links, make([]link, size-len(x.links))...)
	x.entries = append(x.entries, make([]indexEntry, size-len(x.entries))...)
}

// find follows a bucket's chain from a slot on, and returns the offset of the latest entry like p.
func (x *repeatIndex) find(p *fingerprint, slot uint16) (offset int64, ok bool) {
	check := checkOf(p.hash)
	for range bucketDepth {
		l := x.links[slot]
		if reused := uint8(l.check) != uint8(check); reused {
			break
		}
		if l.check == check && x.entries[slot].digest == p.digest {
			return x.entries[slot].offset, true
		}
		slot = l.older
	}
	return 0, false
}
