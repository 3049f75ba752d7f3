package kernel

import (
	"encoding/binary"
	"math/bits"
)

const (
	// SignLags is the longest lag that Signs has.
	SignLags = 8
	// SignBytes is the length of a block of [Tier.AddSigns].
	SignBytes = 64
	// SignTurns is the number of turns that give every word every lag.
	SignTurns = SignLags / 2
)

// Signs describes the differences a - b of two strings of bits, each of which
// is 0, 1 or -1. Lags are numbered from 0 for a lag of 1, and stay within a word.
type Signs struct {
	Heads   int           // in a and b together
	Differ  int           // places where the difference is not 0
	Pairs   [SignLags]int // pairs of places that were looked at
	Known   [SignLags]int // those where neither difference is 0
	Opposed [SignLags]int // those of them where the two have opposite signs
}

// signSums has a column for each word of a block. Its rows are the heads that a
// and b share, the places where they differ, and then Known and Opposed for the
// word's first lag and for its second.
type signSums = [6][8]uint64

// signLags holds the two lags of each word of a block, for each turn.
var signLags = func() (lags [SignTurns][2][8]uint64) {
	for turn := range lags {
		for word := range 8 {
			lags[turn][0][word] = uint64(1 + (word+turn)%SignLags)
			lags[turn][1][word] = uint64(1 + (word+turn+SignTurns)%SignLags)
		}
	}
	return lags
}()

// AddSigns counts so many blocks of a and b, which start stride bytes apart.
// Each word is tried at the two lags that the turn gives it. Heads and Differ
// are counted in turn 0 only.
func (t Tier) AddSigns(s *Signs, a, b []byte, blocks, stride, turn int) {
	if blocks == 0 {
		return
	}
	var sums signSums
	lags, end := &signLags[turn], (blocks-1)*stride+SignBytes
	if !t.signsFast(&sums, a[:end], b[:end], blocks, stride, lags) {
		for word := range 8 {
			sumSigns(&sums, a[:end], b[:end], stride, word, lags)
		}
	}
	for word := range 8 {
		if turn == 0 {
			s.Heads, s.Differ = s.Heads+int(2*sums[0][word]+sums[1][word]), s.Differ+int(sums[1][word])
		}
		for i := range lags {
			lag := int(lags[i][word])
			s.Pairs[lag-1] += blocks * (64 - lag)
			s.Known[lag-1] += int(sums[2+2*i][word])
			s.Opposed[lag-1] += int(sums[3+2*i][word])
		}
	}
}

// sumSigns fills one column of sums.
func sumSigns(sums *signSums, a, b []byte, stride, word int, lags *[2][8]uint64) {
	var shared, differs, known0, opposed0, known1, opposed1 int
	lag0, lag1 := lags[0][word]&63, lags[1][word]&63
	for at := 8 * word; at+8 <= len(a); at += stride {
		x, y := binary.BigEndian.Uint64(a[at:]), binary.BigEndian.Uint64(b[at:])
		differ := x ^ y
		shared, differs = shared+bits.OnesCount64(x&y), differs+bits.OnesCount64(differ)
		both := differ & (differ >> lag0)
		known0, opposed0 = known0+bits.OnesCount64(both), opposed0+bits.OnesCount64(both&(x^x>>lag0))
		both = differ & (differ >> lag1)
		known1, opposed1 = known1+bits.OnesCount64(both), opposed1+bits.OnesCount64(both&(x^x>>lag1))
	}
	for row, sum := range [...]int{shared, differs, known0, opposed0, known1, opposed1} {
		sums[row][word] = uint64(sum)
	}
}

// AddWord counts the top n bits of a and b at every lag.
func (s *Signs) AddWord(a, b uint64, n int) {
	a, b = a&Top(n), b&Top(n)
	differ := a ^ b
	s.Heads += bits.OnesCount64(a) + bits.OnesCount64(b)
	s.Differ += bits.OnesCount64(differ)
	for lag := 1; lag <= SignLags; lag++ {
		both := differ & (differ >> lag)
		s.Pairs[lag-1] += max(n-lag, 0)
		s.Known[lag-1] += bits.OnesCount64(both)
		s.Opposed[lag-1] += bits.OnesCount64(both & (a ^ a>>lag))
	}
}
