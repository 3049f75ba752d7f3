package kernel

import (
	"encoding/binary"
	"sync"
)

// A Toeplitz matrix over GF(2) times a vector is the middle of a product of
// polynomials. Taken 64 bits at a time, it is again a Toeplitz product, of words
// under carry-less multiplication. With C columns of words, row k has the sum
//
//	s[k] = the XOR over j of t[C-1+k-j] × x[j]
//
// of 128 bits, and word k of the result is low(s[k]) XOR high(s[k+1]). Words hold
// their first bit highest, so input and output need only their bytes swapped.

const (
	rowStep   = 8 // rows of words that a kernel takes at once
	foldReach = 3 // words from the low half of a sum to the high half of the next
)

// A Toeplitz is a matrix over GF(2), perhaps with an identity matrix after its
// last column. It never changes, so goroutines share it freely.
type Toeplitz struct {
	rowBits, columnBits int
	identity            bool
	rows, columns       int      // in words; rows has one to spare, and is whole steps
	diagonals           []uint64 // rows + columns of them, from the top right corner on

	byteMultiples func() []byte // makes that table once
}

// NewToeplitz returns the matrix whose entry (i, j) is bit (i - j) mod (rows +
// columns - 1) of seed.
func NewToeplitz(seed []byte, rows, columns int, identity bool) *Toeplitz {
	m := &Toeplitz{rowBits: rows, columnBits: columns, identity: identity, columns: wholeWords(columns)}
	m.rows = (wholeWords(rows) + rowStep) / rowStep * rowStep
	m.diagonals = make([]uint64, m.rows+m.columns)
	if columns > 0 {
		packed, main := make([]byte, 8*len(m.diagonals)), 64*m.columns-1
		Portable.Copy(packed, main-(columns-1), seed, rows, columns-1)
		Portable.Copy(packed, main, seed, 0, rows)
		loadWords(m.diagonals, packed)
	}
	m.byteMultiples = sync.OnceValue(m.newByteMultiples)
	return m
}

func wholeWords(bits int) int { return (bits + 63) / 64 }

// loadWords fills dst from the start of src, with zeros past its end.
func loadWords(dst []uint64, src []byte) {
	whole, from := min(len(dst), len(src)/8), uncheck(src)
	for i := range dst[:whole] {
		dst[i] = from.bigEndian(8 * uint(i))
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = Peek(src, 64*i)
	}
}

// A Multiplier is one goroutine's memory for multiplying by a matrix.
type Multiplier struct {
	*Toeplitz
	tier      Tier
	leastHalf int // below it, a split costs more than it saves

	vector, sums, scratch []uint64
	result                []byte
	multiples             *multiples // made when Go first takes a product
	byBytes               []byte     // the matrix's, if they serve
}

// NewMultiplier returns a Multiplier for matrix.
func (t Tier) NewMultiplier(matrix *Toeplitz) *Multiplier {
	t = t.carrylessOn(processor)
	m := &Multiplier{
		Toeplitz: matrix, tier: t, leastHalf: rowStep,
		vector: make([]uint64, matrix.columns), sums: make([]uint64, 2*matrix.rows+foldReach),
		// A split into halves of h takes 3h words, and h at least halves at each depth.
		scratch: make([]uint64, 3*min(matrix.rows, matrix.columns)),
		result:  make([]byte, 8*matrix.rows),
	}
	switch {
	case !t.has(productKernel):
		m.leastHalf = tileWords / 2
		m.byBytes = matrix.byteMultiples()
	case t.isa(productKernel) == isaNEON:
		m.leastHalf = 2 * rowStep // it has no kernel for the smallest squares
	}
	return m
}

// Hash appends the product of the matrix and block, which has a bit for each
// column, those of the identity too.
func (m *Multiplier) Hash(dst *Buffer, block []byte) {
	loadWords(m.vector, block)
	if rest := m.columnBits % 64; rest != 0 {
		m.vector[m.columns-1] &= Top(rest)
	}
	if m.identity {
		m.tier.Copy(m.result, 0, block, m.columnBits, m.rowBits)
	} else {
		clear(m.result)
	}
	if m.byBytes != nil {
		addByBytes(m.result, m.byBytes, m.vector)
	} else {
		clear(m.sums)
		m.addProduct(m.sums[:2*m.rows], m.diagonals, m.vector, m.scratch)
		m.fold(m.result, m.sums)
	}
	dst.Append(m.result, 0, m.rowBits)
}

// fold adds the words of the result to dst, which has whole steps of them.
func (m *Multiplier) fold(dst []byte, sums []uint64) {
	if m.tier.foldFast(dst, sums[:len(dst)/4+foldReach]) {
		return
	}
	for k := range len(dst) / 8 {
		word := dst[8*k:]
		binary.BigEndian.PutUint64(word, binary.BigEndian.Uint64(word)^sums[2*k]^sums[2*k+foldReach])
	}
}

// addProduct adds the product of the matrix t and x to sums, which has a low and
// a high word for each row. It cuts squares off the matrix until only a thin strip is left.
func (m *Multiplier) addProduct(sums, t, x, scratch []uint64) {
	for len(sums) > 0 && len(x) > 0 {
		rows, columns := len(sums)/2, len(x)
		half := min(rows, columns) / 2 / rowStep * rowStep
		side := 2 * half
		switch {
		case half < m.leastHalf:
			m.addRows(sums, t[:rows+columns], x)
			return
		case rows == side && columns == side:
			m.addSquare(sums, t, x, scratch)
			return
		case rows > columns:
			m.addProduct(sums[:2*side], t, x, scratch)
			sums, t = sums[2*side:], t[side:]
		case columns > side:
			m.addProduct(sums, t, x[columns-side:], scratch)
			t, x = t[side:], x[:columns-side]
		}
	}
}

// addSquare is addProduct by three products of half the size. Two quarters of a
// Toeplitz matrix are the same, so
//
//	| B A | |x0|   | B(x0+x1) + (A+B)x1 |
//	| C B | |x1| = | B(x0+x1) + (B+C)x0 |
func (m *Multiplier) addSquare(sums, t, x, scratch []uint64) {
	if m.tier.addSquareFast(sums, t[:2*len(x)], x) {
		return
	}
	h := len(x) / 2
	upper, lower := sums[:2*h], sums[2*h:]
	own, deeper := scratch[:3*h], scratch[3*h:]

	// Adding upper to lower before and after it changes gives both the shared product.
	m.addWords(own[:h], x[:h], x[h:])
	m.addWords(lower, lower, upper)
	m.addProduct(upper, t[h:], own[:h], deeper)
	m.addWords(lower, lower, upper)

	// The diagonals of A+B and of B+C overlap, so one pass makes both.
	m.addWords(own, t[:3*h], t[h:4*h])
	m.addProduct(upper, own, x[h:], deeper)
	m.addProduct(lower, own[h:], x[:h], deeper)
}

// addWords sets dst to a XOR b. All are equally long, a multiple of rowStep.
func (m *Multiplier) addWords(dst, a, b []uint64) {
	if !m.tier.addWordsFast(dst, a, b) {
		a, b = a[:len(dst)], b[:len(dst)]
		for i := range dst {
			dst[i] = a[i] ^ b[i]
		}
	}
}

// addRows is addProduct by the definition. Go and assembly carry between rows in
// different ways, so a tier's productKernel takes every product or none.
func (m *Multiplier) addRows(sums, t, x []uint64) {
	if m.tier.addRowsFast(sums, t, x) {
		return
	}
	if m.multiples == nil {
		m.multiples = new(multiples)
	}
	m.multiples.addRows(sums, t, x)
}
