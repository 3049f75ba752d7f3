package monitor

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Wide samples with no order are screened 64 at a time, for the predictors that
// matched pairs have. Each sample in the first half of a window is paired with one
// of its lane in the second, and each bit of the samples gets a string, its plane.

// usesPlaneScreen reports whether a planeScreen stands in for matched pairs in the scan of a window.
func usesPlaneScreen(model extract.Model, window bitpack.Bits) bool {
	const leastRows = 64 // which keep the two samples of a pair far apart
	return model.Width > 1 && model.Order == 0 && window.Len >= max(minScreenedBits, leastRows*model.Lanes*model.Width)
}

// planeRunSamples is the length of the runs that are sampled. It is whole blocks of the kernel.
const planeRunSamples = 16 * 8 * kernel.PairBytes

// planeStep returns the runs of which a scan takes one. They give as many signs as matched pairs would.
func planeStep(early bool) int {
	if early {
		return 2
	}
	return 4
}

// A planeScreen is the memory for that screen. Its arrays have an entry for each half.
type planeScreen struct {
	memory []byte
	planes [2][][]byte // the highest bit first
	highs  [2][]byte   // has a one for each sample that is not below the cutoff
}

// count fills in the counts from one run of samples in step.
func (p *planeScreen) count(counts *lagCounts, window bitpack.Bits, model extract.Model, step int) {
	width := model.Width
	apart := window.Len / width / model.Lanes / 2 * model.Lanes
	cutoff := medianCutoff(window, width)
	var sums [predictors]kernel.SignCount
	add := func(predictor int, signs kernel.SignCount) {
		sums[predictor].Total += signs.Total
		sums[predictor].Minus += signs.Minus
	}
	for at := 0; at < apart; at += step * planeRunSamples {
		p.cut(window, width, [2]int{at, at + apart}, min(apart-at, planeRunSamples), cutoff)
		for back, signs := range kernel.Active().PairSigns(kernel.Paired{Outcomes: p.highs, Predictors: p.highs}, 1, kernel.SignLags) {
			add(back, signs)
		}
		// The bits before a sample lie in each plane in turn, from the lowest up.
		for first := range min(width, kernel.SignLags) {
			bit, lags := width-1-first, (kernel.SignLags-1-first)/width+1
			paired := kernel.Paired{Outcomes: p.highs, Predictors: [2][]byte{p.planes[0][bit], p.planes[1][bit]}}
			signs := kernel.Active().PairSigns(paired, 1, lags)
			for lag := range lags {
				add(kernel.SignLags+first+lag*width, signs[lag])
			}
		}
	}
	for predictor, signs := range sums {
		counts[predictor] = signCountOf(signs)
	}
}

// cut fills the planes with the whole words in so many samples, from a place in each half on.
func (p *planeScreen) cut(window bitpack.Bits, width int, from [2]int, samples int, cutoff uint64) {
	size := samples / 64 * 8
	p.memory = slices.Grow(p.memory[:0], 2*(width+1)*size)
	free := p.memory[:cap(p.memory)]
	for half := range 2 {
		p.planes[half] = p.planes[half][:0]
		for range width {
			p.planes[half] = append(p.planes[half], free[:size])
			free = free[size:]
		}
		p.highs[half], free = free[:size], free[size:]
		kernel.Active().Columns(p.planes[half], window.Data, from[half]*width, width, 8*size)
		markHigh(p.highs[half], p.planes[half], cutoff)
	}
}

// markHigh compares 64 samples at a time with a cutoff above 0, from its lowest one up.
func markHigh(highs []byte, planes [][]byte, cutoff uint64) {
	lowest := bits.TrailingZeros64(cutoff)
	if lowest >= len(planes) { // the cutoff is above every sample
		clear(highs)
		return
	}
	copy(highs, planes[len(planes)-1-lowest])
	for bit := lowest + 1; bit < len(planes); bit++ {
		plane, needsOne := planes[len(planes)-1-bit][:len(highs)], -(cutoff >> bit & 1)
		for at := 0; at < len(highs)-7; at += 8 {
			isHigh, word := binary.LittleEndian.Uint64(highs[at:at+8]), binary.LittleEndian.Uint64(plane[at:at+8])
			binary.LittleEndian.PutUint64(highs[at:at+8], isHigh&word|(isHigh|word)&^needsOne)
		}
	}
}
