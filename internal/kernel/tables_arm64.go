//go:build gc && !purego

package kernel

// This file has the tables of the NEON kernels. Their assembly knows the order of the fields.

// byteCuts says, for each of 16 bytes, which two bytes of the input hold its bits, and how far each moves left.
type byteCuts struct{ first, second, firstShift, secondShift [16]byte }

// set makes a byte the eight bits that start at a bit of the input, which may be before its first.
func (c *byteCuts) set(i, start int) {
	c.first[i], c.second[i] = byte(start>>3), byte(start>>3+1) // TBL takes any byte outside the 16 as 0
	c.firstShift[i], c.secondShift[i] = byte(start&7), byte(start&7-8)
}

// blockCuts is indexed by p. It brings each block to the low end of a byte, with each two exchanged.
var blockCuts = func() (all [maxSmallBlock + 1]byteCuts) {
	for i := range 16 {
		all[7].set(i^1, 7*(i+1)-8)
	}
	// Shorter blocks go in pairs. One shift moves the end of the first to the end of the
	// high byte, and another moves the second down within the low byte.
	for _, p := range [...]int{3, 5} {
		for i := 0; i < 16; i += 2 {
			c, start := &all[p], p*i
			c.first[i], c.first[i+1] = byte(start/8+1), byte(start/8)
			c.firstShift[i] = byte(start%8 + p - 8)
			c.secondShift[i] = byte(p - 8)
		}
	}
	return all
}()

// keptShuffles has, for the low and the high half of a vector of such digits, and for
// each mask of those that are dropped, the places of the others in their true order.
var keptShuffles = func() (table [2][256][8]byte) {
	for mask := range 256 {
		kept := 0
		for block := range byte(8) {
			if place := block ^ 1; mask>>place&1 == 0 {
				table[0][mask][kept], table[1][mask][kept] = place, 8+place
				kept++
			}
		}
	}
	return table
}()

// nibbleRuns has the run that each nibble gives, with its first bit lowest, and its length.
type nibbleRuns struct{ runs, lengths [16]byte }

func (r *nibbleRuns) add(nibble, bit int) {
	r.runs[nibble] |= byte(bit&1) << r.lengths[nibble]
	r.lengths[nibble]++
}

// unequalRuns keeps the first flip of each unequal pair at index 0, and the second at 1.
var unequalRuns = func() (tables [2]nibbleRuns) {
	for nibble := range 16 {
		for _, pair := range [...]int{nibble >> 2, nibble & 3} {
			if pair == 0b01 || pair == 0b10 {
				tables[0].add(nibble, pair>>1)
				tables[1].add(nibble, pair)
			}
		}
	}
	return tables
}()

// dividedRuns keeps, of a nibble's two low bits, those whose bit among the two high ones is its index.
var dividedRuns = func() (tables [2]nibbleRuns) {
	for nibble := range 16 {
		tables[nibble>>3].add(nibble, nibble>>1)
		tables[nibble>>2&1].add(nibble, nibble)
	}
	return tables
}()

// deals has, for each byte of a plane, the places of its zeros and then of its ones, and the number of ones.
type deals struct {
	places [256][2][8]byte
	ones   [256]byte
}

var dealTable = func() (table deals) {
	for marks := range 256 {
		var dealt [2]byte
		for place := range byte(8) {
			side := marks >> (7 - place) & 1
			table.places[marks][side][dealt[side]] = place
			dealt[side]++
		}
		table.ones[marks] = dealt[1]
	}
	return table
}()
