package assess

import (
	"math"

	"github.com/fairbits/fairbits/internal/minentropy"
)

const (
	blockBits   = 6
	blockValues = 1 << blockBits
	// primingBlocks only fill the dictionary.
	primingBlocks = 1000
	// deviationFactor corrects for the dependence among distances.
	deviationFactor = 0.5907
	// negligibleChance is where the terms of a geometric series no longer reach the
	// last digit of its sum.
	negligibleChance = 1e-20
)

// compression is the estimate of section 6.3.4, from the mean logarithm of the
// distance back to the last equal block.
func compression(s *sequence) (float64, bool) {
	blocks := len(s.symbols) / blockBits
	tested := float64(blocks - primingBlocks)
	if tested < 2 {
		return 0, false
	}
	var sum, squares float64
	for distance, count := range countDistances(s.symbols) {
		if count > 0 {
			log := math.Log2(float64(distance))
			sum, squares = sum+float64(count)*log, squares+float64(count)*log*log
		}
	}
	mean := sum / tested
	leastMean := mean - minentropy.Z99*deviationFactor*math.Sqrt(squares/(tested-1)-mean*mean)/math.Sqrt(tested)
	model := distanceModel{blocks: blocks}
	p := minentropy.Bisect(1.0/blockValues, func(p float64) bool {
		const others = blockValues - 1
		return model.meanLog(p)+others*model.meanLog((1-p)/others) > leastMean
	})
	return minentropy.Of(p) / blockBits, true
}

// countDistances returns how many tested blocks lie at each distance from the last
// equal one, or from the start if there is none.
func countDistances(bits []byte) []int32 {
	counts := make([]int32, len(bits)/blockBits+1)
	var lastAt [blockValues]int
	for at := 1; at < len(counts); at++ {
		var block byte
		for _, bit := range bits[(at-1)*blockBits:][:blockBits] {
			block = block<<1 | bit
		}
		if at > primingBlocks {
			counts[at-lastAt[block]]++
		}
		lastAt[block] = at
	}
	return counts
}

// A distanceModel predicts the distances among independent blocks.
type distanceModel struct {
	blocks int
	logs   []float64 // of 1, 2, 3 and on, as far as any were needed
}

// meanLog is the standard's G: what a value of probability z adds to the mean
// logarithm. Its double sum is taken by distance, which leaves a single one.
func (m *distanceModel) meanLog(z float64) float64 {
	sum, absent := 0.0, 1.0 // the chance that the value is not in distance-1 blocks
	for distance := 1; distance <= m.blocks && absent > negligibleChance; distance++ {
		if distance > len(m.logs) {
			m.logs = append(m.logs, math.Log2(float64(distance)))
		}
		// Each tested block past this distance may repeat one, and the block at it may be the first.
		places := z * float64(m.blocks-max(distance, primingBlocks))
		if distance > primingBlocks {
			places++
		}
		sum += m.logs[distance-1] * absent * places
		absent *= 1 - z
	}
	return z * sum / float64(m.blocks-primingBlocks)
}
