package kernel

// The portable product is the comb method of López and Dahab. A table holds the
// diagonals times each polynomial of four bits. The same nibble of every word of
// the vector picks a row of it, and one shift of the total serves them all.

const (
	tileWords   = 32 // the most rows and columns that one table serves
	combColumns = 4  // are added in one pass over the total
)

// multiples has room after the diagonals for a tile that is narrower than a pass.
type multiples [16][2*tileWords + combColumns]uint64

// addRows carries between words as it goes. So it adds each whole word of the
// result to the low word of its sum, and leaves the high ones alone.
func (table *multiples) addRows(sums, t, x []uint64) {
	for row := 0; 2*row < len(sums); row += tileWords {
		rows := min(tileWords, len(sums)/2-row)
		for end := len(x); end > 0; end -= tileWords {
			columns := min(tileWords, end)
			table.fill(t[row+len(x)-end:][:rows+columns])
			table.comb(sums[2*row:][:2*rows], x[end-columns:end])
		}
	}
}

func (table *multiples) fill(t []uint64) {
	var next uint64
	for i := min(len(t), len(table[0])) - 1; i >= 0; i-- {
		a := t[i]
		b := a<<1 | next>>63
		c := a<<2 | next>>62
		d := a<<3 | next>>61
		table[1][i] = a
		table[2][i] = b
		table[3][i] = b ^ a
		table[4][i] = c
		table[5][i] = c ^ a
		table[6][i] = c ^ b
		table[7][i] = c ^ b ^ a
		table[8][i] = d
		table[9][i] = d ^ a
		table[10][i] = d ^ b
		table[11][i] = d ^ b ^ a
		d ^= c
		table[12][i] = d
		table[13][i] = d ^ a
		table[14][i] = d ^ b
		table[15][i] = d ^ b ^ a
		next = a
	}
}

func (table *multiples) comb(sums, x []uint64) {
	type words = [tileWords + 1]uint64
	var total words // its last word only feeds the shifts
	rows := min(len(sums)/2, tileWords)
	// The last column meets the first diagonal. Zeros after the others fill the last pass.
	var reversed [tileWords]uint64
	for j, word := range x {
		reversed[len(x)-1-j] = word
	}
	for shift := 60; shift >= 0; shift -= 4 {
		for k := range rows {
			total[k] = total[k]<<4 | total[k+1]>>60
		}
		total[rows] <<= 4
		for j := 0; j < len(x) && j <= tileWords-combColumns; j += combColumns {
			pick := func(j int) *words { return (*words)(table[reversed[j]>>(shift&63)&15][j:]) }
			a := pick(j)
			b := pick(j + 1)
			c := pick(j + 2)
			d := pick(j + 3)
			for k := range rows + 1 {
				total[k] ^= a[k] ^ b[k] ^ c[k] ^ d[k]
			}
		}
	}
	for k := range rows {
		sums[2*k] ^= total[k]
	}
}
