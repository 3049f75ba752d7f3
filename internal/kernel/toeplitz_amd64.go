//go:build amd64 && gc && !purego

package kernel

import "github.com/klauspost/cpuid/v2"

// carryless returns the best tier up to t that can multiply without carries. Every
// known processor of a tier can, but a virtual machine may hide that.
func (t Tier) carryless() Tier { return t.carrylessOn(&cpuid.CPU) }

func (t Tier) carrylessOn(cpu *cpuid.CPUInfo) Tier {
	switch {
	case !cpu.Supports(cpuid.CLMUL):
		return Portable
	case !cpu.Supports(cpuid.VPCLMULQDQ):
		return min(t, AVX2)
	}
	return t
}

// These kernels take all of their input or, on the portable tier, none of it, and report which.

func (t Tier) addWordsFast(dst, a, b []uint64) (done bool) {
	switch t {
	case AVX512:
		addWordsAVX512(&dst[0], &a[0], &b[0], len(dst)/rowStep)
	case AVX2:
		addWordsAVX2(&dst[0], &a[0], &b[0], len(dst)/rowStep)
	}
	return t != Portable
}

func (t Tier) addRowsFast(sums, diagonals, x []uint64) (done bool) {
	switch t {
	case AVX512:
		addRowsAVX512(&sums[0], &diagonals[0], &x[0], len(sums)/2, len(x))
	case AVX2:
		addRowsAVX2(&sums[0], &diagonals[0], &x[0], len(sums)/2, len(x))
	}
	return t != Portable
}

// addSquareFast takes only the smallest squares.
func (t Tier) addSquareFast(sums, diagonals, x []uint64) (done bool) {
	switch {
	case t == AVX512 && len(x) == 32:
		addSquare32AVX512(&sums[0], &diagonals[0], &x[0])
	case t == AVX512 && len(x) == 16:
		addSquare16AVX512(&sums[0], &diagonals[0], &x[0])
	case t == AVX2 && len(x) == 16:
		addSquare16AVX2(&sums[0], &diagonals[0], &x[0])
	default:
		return false
	}
	return true
}

func (t Tier) foldFast(dst []byte, sums []uint64) (done bool) {
	switch t {
	case AVX512:
		foldAVX512(&dst[0], &sums[0], len(dst)/(8*rowStep))
	case AVX2:
		foldAVX2(&dst[0], &sums[0], len(dst)/(8*rowStep))
	}
	return t != Portable
}
