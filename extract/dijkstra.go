package extract

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"

	"github.com/fairbits/fairbits/internal/kernel"
)

// Dijkstra returns the method of EWD1071, for a prime p up to [MaxPrime]. It
// keeps the same blocks as [Prime], and labels each with the left rotation that
// makes it least. The yield is the same; above p = 7 it is slower.
func Dijkstra(p int) (Method, error) {
	if err := checkBlockSize(p); err != nil {
		return nil, err
	}
	return dijkstra(p, math.MaxUint64), nil
}

func dijkstra(p int, groupLimit uint64) Method {
	return &builtin{"dijkstra:" + strconv.Itoa(p), p, func(tier kernel.Tier) Extractor {
		var labeller kernel.Labeller
		switch {
		case p == 2:
			// 01 is least as it stands and 10 after one rotation: von Neumann's labels.
			return newPairExtractor(tier, false)
		case p <= kernel.MaxTableBlock:
			labeller = tier.NewTableLabeller(p, leastRotation)
		default:
			labeller = &rotationLabeller{p: p}
		}
		return newBlockExtractor(p, labeller, tier.NewRepacker(p, groupLimit))
	}}
}

// leastRotation runs all rotations of a block of under 64 flips against each
// other at once: in each round, those whose next flip is 0 beat the rest. A
// mixed block of prime length has no two equal rotations, so one wins.
func leastRotation(block uint64, p int) uint64 {
	all := uint64(1)<<p - 1
	left, tails := all, ^block&all
	for left&(left-1) != 0 {
		if ahead := left & tails; ahead != 0 {
			left = ahead
		}
		tails = (tails<<1 | tails>>(p-1)) & all
	}
	return uint64(p - bits.Len64(left))
}

// A rotationLabeller labels the blocks that are too wide for a table.
type rotationLabeller struct {
	p     int
	twice kernel.Buffer // a block and its copy, so that every rotation is a substring
}

func (l *rotationLabeller) Label(dst, src []byte, first, count int) (n int) {
	for pos := first * l.p; count > 0; pos, count = pos+l.p, count-1 {
		if digit, kept := l.label(src, pos); kept {
			binary.LittleEndian.PutUint16(dst[n:], uint16(digit))
			n += kernel.DigitBytes(l.p)
		}
	}
	return n
}

func (l *rotationLabeller) label(src []byte, pos int) (digit int, kept bool) {
	if l.p < 64 {
		block := kernel.Peek(src, pos) >> (64 - l.p)
		if block == 0 || block == 1<<l.p-1 {
			return 0, false
		}
		return int(leastRotation(block, l.p)), true
	}
	l.twice.Truncate(0)
	l.twice.Append(src, pos, pos+l.p)
	l.twice.Append(src, pos, pos+l.p)
	flips := l.twice.Bytes()
	// Two candidates are compared a word at a time. If they first differ after k
	// flips, the loser's next k rotations lose as well.
	for best, rival := 0, 1; ; {
		if rival >= l.p {
			return best, true
		}
		same := 0
		var a, b uint64
		for ; a == b && same < l.p; same += bits.LeadingZeros64(a ^ b) {
			a, b = kernel.Peek(flips, best+same), kernel.Peek(flips, rival+same)
		}
		switch {
		case same >= l.p:
			return 0, false
		case a < b:
			rival += same + 1
		default:
			best = max(best+same+1, rival)
			rival = best + 1
		}
	}
}
