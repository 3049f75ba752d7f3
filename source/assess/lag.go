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
			// A lag of i+1 has its first guess at that symbol.
			board.hits[i] = inRound & (^uint64(0) << max(0, i+1-start))
		}
		for bit := range planes {
			planes[bit].push(round, bit)
			planes[bit].strikeMisses(board.hits)
		}
		board.play()
	}
	return board.estimate(n-1, s.alphabet)
}

// recentBits holds one bit of each symbol, of this round and then of those before.
type recentBits [1 + lagRounds]uint64

func (r *recentBits) push(round []byte, bit int) {
	copy(r[1:], r[:])
	var word uint64
	for i, symbol := range round {
		word |= uint64(symbol>>bit&1) << i
	}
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
