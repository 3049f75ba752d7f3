package assess

import "math/bits"

const (
	maxLag = 128
	// lagRounds is how many rounds the longest lag reaches back.
	lagRounds = maxLag / roundLength
)

// lag is the estimate of section 6.3.8, whose subpredictors guess the symbol that
// came a fixed distance before. A round of them is compared at once, bit plane by
// bit plane.
func lag(s *sequence) (float64, bool) {
	n, board := len(s.symbols), newScoreboard(maxLag)
	planes := make([]recentBits, bits.Len(uint(s.alphabet-1)))
	for start := 0; start < n; start += roundLength {
		round := s.symbols[start:min(start+roundLength, n)]
		inRound := ^uint64(0) >> (roundLength - len(round))
		for i := range board.hits {
			board.hits[i] = inRound
		}
		for i := start; i < maxLag; i++ {
			board.hits[i] &= ^uint64(0) << (i + 1 - start) // it has nothing to guess from yet
		}
		for bit := range planes {
			planes[bit].push(bitPlane(round, bit))
			planes[bit].strikeMisses(board.hits)
		}
		board.play()
	}
	return board.estimate(n-1, s.alphabet)
}

// recentBits holds one bit of each symbol, of this round and then of those before.
type recentBits [1 + lagRounds]uint64

func (r *recentBits) push(word uint64) {
	copy(r[1:], r[:])
	r[0] = word
}

// strikeMisses clears the hits of each lag wherever the bit differs from that so far back.
func (r *recentBits) strikeMisses(hits []uint64) {
	now := r[0]
	for back := range lagRounds {
		shifted, older := r[back], r[back+1]
		hits := hits[back*roundLength:][:roundLength]
		for i := range hits {
			shifted, older = shifted<<1|older>>(roundLength-1), older<<1
			hits[i] &^= now ^ shifted
		}
	}
}

// bitPlane returns one bit of each symbol of a round.
func bitPlane(round []byte, bit int) (word uint64) {
	for i := len(round) - 1; i >= 0; i-- {
		word = word<<1 | uint64(round[i]>>(bit&7)&1)
	}
	return word
}
