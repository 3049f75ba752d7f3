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

// A planeScreen is the memory for that screen. Its arrays have an entry for each half.
type planeScreen struct {
	memory []byte
	planes [2][][]byte // the highest bit first
	highs  [2][]byte   // has a one for each sample that is not below the cutoff
}

// count fills in the counts of a window.
func (p *planeScreen) count(counts *lagCounts, window bitpack.Bits, model extract.Model) {
	width := model.Width
	apart := window.Len / width / model.Lanes / 2 * model.Lanes
	size := apart / 64 * 8
	p.memory = slices.Grow(p.memory[:0], 2*(width+1)*size)
	strings := slices.Collect(slices.Chunk(p.memory[:2*(width+1)*size], size))
	cutoff := medianCutoff(window, width)
	for half := range 2 {
		own := strings[half*(width+1):]
		p.planes[half], p.highs[half] = own[:width], own[width]
		kernel.Active().Columns(p.planes[half], window.Data, half*apart*width, width, 8*size)
		markHigh(p.highs[half], p.planes[half], cutoff)
	}
	for back := range kernel.SignLags {
		counts[back] = countAgainst(p.highs, p.highs, back+1)
		bit := width - 1 - back%width
		counts[kernel.SignLags+back] = countAgainst(p.highs, [2][]byte{p.planes[0][bit], p.planes[1][bit]}, back/width+1)
	}
}

// markHigh compares 64 samples at a time with a cutoff, from their lowest bit up.
func markHigh(highs []byte, planes [][]byte, cutoff uint64) {
	for at := 0; at < len(highs); at += 8 {
		isHigh, rest := ^uint64(0), cutoff
		for bit := len(planes) - 1; bit >= 0; bit-- {
			word := binary.LittleEndian.Uint64(planes[bit][at:])
			needsOne := -(rest & 1)
			isHigh = isHigh&word | (isHigh|word)&^needsOne
			rest >>= 1
		}
		if rest != 0 { // the cutoff is above every sample
			isHigh = 0
		}
		binary.LittleEndian.PutUint64(highs[at:], isHigh)
	}
}

// countAgainst counts the pairs that differ both in their outcomes and in a predictor so many samples before.
func countAgainst(outcomes, predictor [2][]byte, lag int) signCount {
	size := len(outcomes[0])
	a, b, earlyA, earlyB := outcomes[0], outcomes[1][:size], predictor[0][:size], predictor[1][:size]
	total, minus := 0, 0
	for at := 0; at+8 <= size; at += 8 {
		outcome, lagged := binary.BigEndian.Uint64(a[at:]), binary.BigEndian.Uint64(earlyA[at:])
		signed := (outcome ^ binary.BigEndian.Uint64(b[at:])) & ((lagged ^ binary.BigEndian.Uint64(earlyB[at:])) >> (lag & 63))
		total += bits.OnesCount64(signed)
		minus += bits.OnesCount64(signed & (outcome ^ lagged>>(lag&63)))
	}
	return signCount{plus: int32(total - minus), minus: int32(minus)}
}
