package kernel

import (
	"slices"
	"testing"
	"unsafe"
)

// ToeplitzKernelsKeepToTheirMemory runs the steps of a product on memory that a test
// has fenced, and holds their result to a product bit by bit.
func ToeplitzKernelsKeepToTheirMemory(t *testing.T, fenced func(size int) []byte) {
	t.Helper()
	words := func(n int, seed uint64) []uint64 {
		memory := fenced(8 * n)
		w := unsafe.Slice((*uint64)(unsafe.Pointer(&memory[0])), n)
		for i := range w {
			w[i] = (uint64(i) + 1) * seed * 0x9e3779b97f4a7c15
		}
		return w
	}
	m := &Multiplier{tier: Active().carrylessOn(processor)}
	for rows := rowStep; rows <= 3*rowStep; rows += rowStep {
		for columns := 1; columns <= 20; columns++ {
			diagonals, x, sums := words(rows+columns, 3), words(columns, 5), words(2*rows+foldReach, 0)
			got := fenced(8 * rows)
			clear(got)
			m.addRows(sums[:2*rows], diagonals, x)
			m.fold(got, sums)
			bit := func(w []uint64, i int) uint64 { return w[i/64] >> (63 - i%64) & 1 }
			for i := range 64 * (rows - 1) { // the last row is the spare one
				var want uint64
				for j := range 64 * columns {
					want ^= bit(x, j) & bit(diagonals, 64*columns-1+i-j)
				}
				if Peek(got, i)>>63 != want {
					t.Fatalf("%d rows of %d columns give a wrong bit %d", rows, columns, i)
				}
			}
		}
		a, b, sum := words(rows, 7), words(rows, 11), words(rows, 0)
		m.addWords(sum, a, b)
		m.addWords(sum, sum, b)
		if !slices.Equal(sum, a) || slices.Equal(a, b) {
			t.Fatalf("%d words are added wrongly", rows)
		}
	}
}
