//go:build gc && !purego

package kernel

// These kernels take all of their input or none of it, and report which.

func (t Tier) addWordsFast(dst, a, b []uint64) (done bool) {
	if !t.runsNEON(addWordsKernel) {
		return false
	}
	addWordsNEON(&dst[0], &a[0], &b[0], len(dst)/rowStep)
	return true
}

func (t Tier) addRowsFast(sums, diagonals, x []uint64) (done bool) {
	if !t.runsNEON(productKernel) {
		return false
	}
	addRowsNEON(&sums[0], &diagonals[0], &x[0], len(sums)/2, len(x))
	return true
}

func (t Tier) foldFast(dst []byte, sums []uint64) (done bool) {
	if !t.runsNEON(foldKernel) {
		return false
	}
	foldNEON(&dst[0], &sums[0], len(dst)/16)
	return true
}
