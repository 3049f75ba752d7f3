//go:build gc && !purego

package kernel

// The kernels of the check take all of their input or none of it, and report which.
// Most of them take a vector's worth of each block in a call.

const vectorBytes = 16

func (t Tier) signsFast(sums *signSums, a, b []byte, blocks, stride int, lags *[2][8]uint64) (done bool) {
	if !t.runsNEON(signsKernel) {
		return false
	}
	const mostBlocks = 4095
	for first := 0; first < blocks; first += mostBlocks {
		for at := 0; at < SignBytes; at += vectorBytes {
			from := first*stride + at
			signsNEON(&sums[0][at/8], &a[from], &b[from], min(blocks-first, mostBlocks), stride, &lags[0][at/8])
		}
	}
	return true
}

func (t Tier) peaksFast(dst []uint32, src []byte) (done bool) {
	if !t.runsNEON(peaksKernel) {
		return false
	}
	peaksNEON(&dst[0], &src[0], len(dst), peakPattern)
	return true
}

func (t Tier) pairSignsFast(sums *pairSums, p *Paired, blocks, stride, lags int) (done bool) {
	if !t.runsNEON(pairSignsKernel) {
		return false
	}
	var fours [SignLags][4]uint32
	for at := 0; at < PairBytes; at += vectorBytes {
		pairSignsNEON(&fours, &p.Outcomes[0][at], &p.Outcomes[1][at], &p.Predictors[0][at], &p.Predictors[1][at], blocks, stride, p.Order, lags)
	}
	for lag, four := range fours[:lags] {
		sums[lag][0] = uint64(four[2]+four[3])<<32 | uint64(four[0]+four[1])
	}
	return true
}

func (t Tier) countColumnsFast(sums *columnSums, src, starts []byte) (done bool) {
	if !t.runsNEON(countColumnsKernel) {
		return false
	}
	for at := 0; at < rowBytes; at += vectorBytes {
		var counts [13][2]uint64
		countColumnsNEON(&counts, &src[at], &starts[0], len(starts)/groupBytes)
		for half := range 2 {
			var word wordCounts
			for i := range word.digits {
				word.digits[i] = counts[i][half]
			}
			for i := range word.carried {
				word.carried[i] = counts[len(word.digits)+i][half]
			}
			word.addTo(sums, at+8*half)
		}
	}
	return true
}
