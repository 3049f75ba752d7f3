//go:build amd64 && gc && !purego

package kernel

// The kernels of the check take all of their input or none of it, and report which.

func (t Tier) signsFast(sums *signSums, a, b []byte, blocks, stride int, lags *[2][8]uint64) (done bool) {
	switch t.isa(signsKernel) {
	case isaAVX512:
		signsAVX512(sums, &a[0], &b[0], blocks, stride, lags)
	case isaAVX2:
		signsAVX2(sums, &a[0], &b[0], blocks, stride, lags)
	default:
		return false
	}
	return true
}

// peakMarks holds what the keys at every fourth offset are XORed with.
var peakMarks = func() (marks [PeakBytes / 4]uint32) {
	for i := range marks {
		marks[i] = peakPattern | uint32(4*i)
	}
	return marks
}()

func (t Tier) peaksFast(dst []uint32, src []byte) (done bool) {
	switch t.isa(peaksKernel) {
	case isaAVX512:
		peaksAVX512(&dst[0], &src[0], len(dst), &peakMarks)
	case isaAVX2:
		peaksAVX2(&dst[0], &src[0], len(dst), &peakMarks)
	default:
		return false
	}
	return true
}

// countColumnsFast has one version for both tiers, as wider rows would mostly lie across cache lines.
func (t Tier) countColumnsFast(sums *columnSums, src, starts []byte) (done bool) {
	if t.isa(countColumnsKernel) == noAssembly {
		return false
	}
	countColumnsAVX2(sums, &src[0], &starts[0], len(starts)/groupBytes)
	return true
}

func (t Tier) pairSignsFast(sums *pairSums, p *Paired, blocks, stride, lags int) (done bool) {
	if t.isa(pairSignsKernel) == noAssembly {
		return false
	}
	pairSignsAVX2(sums, &p.Outcomes[0][0], &p.Outcomes[1][0], &p.Predictors[0][0], &p.Predictors[1][0], blocks, stride, p.Order, lags)
	return true
}
