package predict

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	longestRecordBits = 64 * 8
	// longestOddRecord is the length in bits up to which a record need not be whole bytes.
	longestOddRecord = 64
	// spareRows is how many more rows than columns are taken. Fair bits then lack a pivot once in 2^spareRows.
	spareRows = 32
	// lopsidedOneIn is the rarity of a face at which columns are often empty by chance.
	lopsidedOneIn = 8
)

// A recordShape says how the input is cut into rows.
type recordShape struct {
	length int // of a record, in bits
	// lead is the bits before a record that its row also holds. With a whole record
	// there, every rule lies within some row, wherever the true records start.
	lead int
}

func (s recordShape) span() int { return s.lead + s.length }

// rowsIn returns the number of whole rows in so many bits.
func (s recordShape) rowsIn(n int) int { return (n - s.lead) / s.length }

// A row has a 1 for the constant in its highest bit, and then the bits of the input.
type row []uint64

func (s recordShape) rowWords() int { return s.span()/64 + 1 }

func (r row) has(column int) bool { return r[column/64]>>(63-column%64)&1 == 1 }

func (r row) set(column int) { r[column/64] |= 1 << (63 - column%64) }

// load fills r with the row of a number.
func (s recordShape) load(r row, flips bitpack.Bits, number int) {
	start := number * s.length
	r[0] = 1<<63 | kernel.Peek(flips.Data, start)>>1
	for i := 1; i < len(r); i++ {
		r[i] = kernel.Peek(flips.Data, start+64*i-1)
	}
	r[len(r)-1] &= kernel.Top(s.span()%64 + 1)
}

// A parityRule has the columns of a row whose XOR is 0. The last of them is the one that it determines.
type parityRule struct {
	columns row
	last    int
}

func (p parityRule) isBrokenBy(r row) bool {
	var product uint64
	for i, word := range p.columns {
		product ^= word & r[i]
	}
	return bits.OnesCount64(product)%2 == 1
}
