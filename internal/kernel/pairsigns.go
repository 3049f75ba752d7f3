package kernel

import "math/bits"

// PairBytes is the length of a block of [Tier.PairSigns].
const PairBytes = 32

// Paired holds pairs of observations, the first of each at index 0 and the second at 1.
// All four strings are equally long, and have under 2^32 bits.
type Paired struct {
	Outcomes, Predictors [2][]byte
	// Order is the number of predictors just before, in which a pair must agree to count.
	Order int
}

// A SignCount counts signs, and those of them that are minus.
type SignCount struct{ Total, Minus int }

// pairSums has a column for each word of a block, with Minus above Total.
type pairSums = [SignLags][PairBytes / 8]uint64

// PairSigns returns a count for each of 1 to SignLags lags beyond the order, from one whole
// block in step. A pair has a sign if it differs in its outcome and in the predictor so far
// before, within a word. The sign is minus if those differ the opposite way.
func (t Tier) PairSigns(p Paired, step, lags int) (counts [SignLags]SignCount) {
	blocks, stride := (len(p.Outcomes[0])/PairBytes+step-1)/step, step*PairBytes
	if blocks == 0 {
		return counts
	}
	end := (blocks-1)*stride + PairBytes
	_, _, _ = p.Outcomes[1][end-1], p.Predictors[0][end-1], p.Predictors[1][end-1]
	var sums pairSums
	wanted := sums[:lags]
	if !t.pairSignsFast(&sums, &p, blocks, stride, lags) {
		sumPairSigns(wanted, &p, end, stride)
	}
	for lag, row := range wanted {
		for _, sum := range row {
			counts[lag].Total += int(uint32(sum))
			counts[lag].Minus += int(sum >> 32)
		}
	}
	return counts
}

func sumPairSigns(sums [][PairBytes / 8]uint64, p *Paired, end, stride int) {
	a, b := uncheck(p.Outcomes[0]), uncheck(p.Outcomes[1])
	earlyA, earlyB := uncheck(p.Predictors[0]), uncheck(p.Predictors[1])
	for block := 0; block < end; block += stride {
		for at := uint(block); at < uint(block+PairBytes); at += 8 {
			outcome, lagged := a.bigEndian(at), earlyA.bigEndian(at)
			usable, laggedDiffer := outcome^b.bigEndian(at), lagged^earlyB.bigEndian(at)
			for range p.Order {
				lagged >>= 1
				laggedDiffer >>= 1
				usable &^= laggedDiffer
			}
			for lag := range sums {
				lagged >>= 1
				laggedDiffer >>= 1
				signed := usable & laggedDiffer
				sums[lag][0] += uint64(bits.OnesCount64(signed&(outcome^lagged)))<<32 | uint64(bits.OnesCount64(signed))
			}
		}
	}
}
