package kernel

import (
	"math/bits"
	"sync"
)

// A Factor is a prime factor of A3's n, with what it takes to find the next kept
// block of that many flips in a word. The generator lists its fields in this order.
type Factor struct {
	P       uint64
	Skipped uint64 // flips in dropped blocks

	firsts, inner uint64 // the first flip of each whole block, and the others
	down          uint64 // 64 - P
	labels        []byte // by block, up to MaxTableBlock
}

// NewFactor returns the Factor for the prime p.
func NewFactor(p uint64) Factor {
	f := Factor{P: p, down: 64 - p}
	for at := uint64(0); at+p <= 64; at += p {
		f.firsts |= 1 << 63 >> at
		f.inner |= Top(int(p-1)) >> (at + 1)
	}
	if p <= MaxTableBlock {
		f.labels = rankSumTables[p]()
	}
	return f
}

var rankSumTables = func() (tables [MaxTableBlock + 1]func() []byte) {
	for p := range tables {
		tables[p] = sync.OnceValue(func() []byte {
			labels := make([]byte, 1<<p)
			for block := range labels {
				labels[block] = byte(rankSumLabel(uint64(block), p))
			}
			return labels
		})
	}
	return tables
}()

// Draws is A3 between two blocks.
type Draws struct {
	Factors []Factor // ascending, at least one
	Digit   int      // the factor that comes next
	Value   uint64   // the digits of this draw so far
}

// FromWords fills dst from bits pos to end of src, finding each kept block by one
// search in a window of 64 flips. It stops after a kept block: when dst is full,
// near the end, or where a window holds none, as with any block wider than it.
func (t Tier) FromWords(d *Draws, dst []uint64, src []byte, pos, end int) (drawn, next int) {
	drawn, pos = t.drawFast(d, dst, src, pos, end)
	for pos+64 <= end && drawn < len(dst) {
		window, left := Peek(src, pos), uint64(64)
		for drawn < len(dst) {
			f := &d.Factors[d.Digit]
			// A change inside a block carries into the bit of its first flip.
			skip := uint64(bits.LeadingZeros64(((window^window>>1)&f.inner + f.inner) & f.firsts))
			if skip+f.P > left {
				break
			}
			window <<= skip & 63
			if block := window >> (f.down & 63); block < uint64(len(f.labels)) {
				d.Value = d.Value*f.P + uint64(f.labels[block])
			} else {
				d.Value = d.Value*f.P + rankSumLabel(block, int(f.P))
			}
			window <<= f.P & 63
			left -= skip + f.P
			f.Skipped += skip
			d.Digit++
			if d.Digit == len(d.Factors) {
				dst[drawn] = d.Value
				d.Value = 0
				d.Digit = 0
				drawn++
			}
		}
		if left == 64 {
			break
		}
		pos += 64 - int(left)
	}
	return drawn, pos
}
