//go:build amd64 && gc && !purego

package kernel

// These kernels take all of their input or none of it, and report which.

func (t Tier) addWordsFast(dst, a, b []uint64) (done bool) {
	switch t.isa(addWordsKernel) {
	case isaAVX512:
		addWordsAVX512(&dst[0], &a[0], &b[0], len(dst)/rowStep)
	case isaAVX2:
		addWordsAVX2(&dst[0], &a[0], &b[0], len(dst)/rowStep)
	default:
		return false
	}
	return true
}

func (t Tier) addRowsFast(sums, diagonals, x []uint64) (done bool) {
	switch t.isa(productKernel) {
	case isaAVX512:
		addRowsAVX512(&sums[0], &diagonals[0], &x[0], len(sums)/2, len(x))
	case isaAVX2:
		addRowsAVX2(&sums[0], &diagonals[0], &x[0], len(sums)/2, len(x))
	default:
		return false
	}
	return true
}

// addSquareFast takes only the smallest squares.
func (t Tier) addSquareFast(sums, diagonals, x []uint64) (done bool) {
	isa := t.isa(productKernel)
	switch {
	case isa == isaAVX512 && len(x) == 32:
		addSquare32AVX512(&sums[0], &diagonals[0], &x[0])
	case isa == isaAVX512 && len(x) == 16:
		addSquare16AVX512(&sums[0], &diagonals[0], &x[0])
	case isa == isaAVX2 && len(x) == 16:
		addSquare16AVX2(&sums[0], &diagonals[0], &x[0])
	default:
		return false
	}
	return true
}

func (t Tier) foldFast(dst []byte, sums []uint64) (done bool) {
	switch t.isa(foldKernel) {
	case isaAVX512:
		foldAVX512(&dst[0], &sums[0], len(dst)/(8*rowStep))
	case isaAVX2:
		foldAVX2(&dst[0], &sums[0], len(dst)/(8*rowStep))
	default:
		return false
	}
	return true
}
