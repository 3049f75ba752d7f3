package fit

import (
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The lengths of the probe, in bits. A correlation shows from about 5 over the
// root of its bits: 0.16 and 0.03.
const shortProbe, longProbe = 1 << 10, 1 << 15

// far returns a lag beyond MaxLag that stands out, or 0. Where that is a
// multiple of a period, it returns the period. It must follow a call of score.
//
// To try each such lag on the whole window would take 64 times as long as the
// rest of a test. So only the window's start is slid along it, and the place
// where that matches best is then tried in full.
func (l *lagScreen) far(s *series, thorough bool) (lag int) {
	const periods = extract.MaxLanes
	candidates := []scoredLag{{samples: l.bestMatch(s, shortProbe, periods)}}
	if thorough {
		candidates = append(candidates,
			scoredLag{samples: l.bestMatch(s, shortProbe, s.samples())},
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

// bestMatch returns the lag, beyond MaxLag and up to about reach, at which the
// window differs least from its first bits. It is 0 if there is none.
func (l *lagScreen) bestMatch(s *series, probeBits, reach int) (lag int) {
	if s.samples() < 2*MaxLag {
		return 0
	}
	probe := min(probeBits, s.n/4) / s.Width
	last := min(reach, s.samples()-probe)
	least := int32(math.MaxInt32)
	const batch = 4096 // lags, whose counts stay in the cache
	var shared, heads [batch]int32
	for first := MaxLag; first <= last; first += batch {
		size := min(last+1-first, batch)
		clear(shared[:])
		clear(heads[:])
		for _, plane := range l.planes.bits {
			l.correlate(shared[:size], plane, plane[first/8:], probe)
			addMovingOnes(heads[:size], plane[first/8:], probe)
		}
		for i, both := range shared[:size] {
			// The heads of the probe itself are the same at every lag.
			if distance := heads[i] - 2*both; distance < least && first+i > MaxLag {
				lag, least = first+i, distance
			}
		}
	}
	return lag
}

// addMovingOnes adds to each sums[k] the ones among so many bits from bit k of text on.
func addMovingOnes(sums []int32, text []byte, length int) {
	ones := int64(kernel.Active().Ones(text, length))
	for at := 0; at < len(sums); at += 64 {
		leaving, entering := int64(kernel.Peek(text, at)), int64(kernel.Peek(text, at+length))
		part := sums[at:min(at+64, len(sums))]
		for i := range part {
			part[i] += int32(ones)
			ones += leaving>>63 - entering>>63 // a one in the top bit shifts down as -1
			leaving <<= 1
			entering <<= 1
		}
	}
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
