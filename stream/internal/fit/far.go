package fit

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The lengths of the probe, in words. A correlation shows from about 5 over the
// root of its bits: 0.16 and 0.03.
const shortProbe, longProbe = 16, 512

// far returns a lag beyond MaxLag that stands out, or 0. Where that is a
// multiple of a period, it returns the period. It must follow a call of score.
//
// To try each such lag on the whole window would take 64 times as long as the
// rest of a test. So only the window's start is slid along it, and the place
// where that matches best is then tried in full.
func (l *lagScreen) far(s *series, thorough bool) (lag int) {
	periods := extract.MaxLanes * s.Width
	candidates := []scoredLag{{samples: l.bestMatch(s, shortProbe, periods)}}
	if thorough {
		candidates = append(candidates,
			scoredLag{samples: l.bestMatch(s, shortProbe, s.n)},
			scoredLag{samples: l.bestMatch(s, longProbe, periods)})
	}
	l.scoreEach(s, candidates)
	best := scoredLag{score: screenZ}
	for _, c := range candidates {
		if c.samples > 0 && c.score > best.score {
			best = c
		}
	}
	lag = l.period(s, best)
	if lag <= MaxLag {
		return 0
	}
	return lag
}

// bestMatch returns the lag, from about MaxLag samples up to reach bits, at
// which the window differs least from its first words. It is 0 if there is none.
func (l *lagScreen) bestMatch(s *series, words, reach int) (lag int) {
	words = min(words, s.n/64/4)
	if words == 0 || s.n < 2*MaxLag*s.Width {
		return 0
	}
	const probeSlack = 64 // bits, for the rows of the distances
	tier, least := kernel.Active(), uint64(math.MaxUint64)
	last := s.n/64*64 - 64*words - batchLags
	var distances kernel.Distances
	for phase := range 8 {
		l.shifted.Truncate(0)
		l.shifted.Append(s.data, phase, phase+64*words+probeSlack)
		for next := MaxLag * s.Width; next < min(reach, last+batchLags); next += batchLags {
			from := min(next, last)
			tier.Distances(&distances, l.shifted.Bytes(), s.data[from/8+8:], words)
			if !anyBelow(&distances, least) {
				continue
			}
			for row := range distances {
				for column, distance := range distances[row] {
					if bits := from + batchLag(phase, row, column); distance < least && bits%s.Width == 0 {
						lag, least = bits/s.Width, distance
					}
				}
			}
		}
	}
	return lag
}

// anyBelow reports whether a distance is below the limit. It has no branch for each, as few ever are.
func anyBelow(distances *kernel.Distances, limit uint64) bool {
	limit = min(limit, math.MaxInt64)
	var signs uint64
	for row := range distances {
		for d := distances[row][:]; len(d) >= 8; d = d[8:] {
			signs |= (d[0] - limit) | (d[1] - limit) | (d[2] - limit) | (d[3] - limit) |
				(d[4] - limit) | (d[5] - limit) | (d[6] - limit) | (d[7] - limit)
		}
	}
	return int64(signs) < 0
}

// period returns the least divisor of a lag that is nearly as strong as the lag.
func (l *lagScreen) period(s *series, lag scoredLag) int {
	const nearly = 0.7
	var divisors []scoredLag
	for d := 1; d <= lag.samples/2; d++ {
		if lag.samples%d == 0 {
			divisors = append(divisors, scoredLag{samples: d})
		}
	}
	l.scoreEach(s, divisors)
	for _, d := range divisors {
		if d.score > nearly*lag.score {
			return d.samples
		}
	}
	return lag.samples
}
