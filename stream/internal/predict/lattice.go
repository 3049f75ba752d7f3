package predict

import "slices"

// A lattice is the evenly spaced values on which all values of a view lie, as
// those of a converter do whose lowest bits are not wired.
type lattice struct{ least, step, size int }

// latticeOf returns the smallest lattice for some values, of which there is at least one.
func latticeOf(values []uint16) lattice {
	least := int(slices.Min(values))
	step := 0
	for i := 0; i < len(values) && step != 1; i++ {
		step = gcd(step, int(values[i])-least)
	}
	step = max(step, 1)
	return lattice{least: least, step: step, size: (int(slices.Max(values))-least)/step + 1}
}

// latticeBits is the price of naming a lattice among values of a width.
func latticeBits(width int) float64 { return float64(3 * width) }

// place returns a value's number on the lattice, from 0.
func (l lattice) place(value uint16) int { return (int(value) - l.least) / l.step }

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
