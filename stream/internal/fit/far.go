package fit

import (
	"math"
	"math/bits"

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
	least := math.MaxInt32
	// The distance at a lag is the heads there, less twice those that the probe shares, and a constant.
	headsAt := func(lag int) int { return s.ones(lag*s.Width, (lag+probe)*s.Width) }
	heads := headsAt(MaxLag)
	const batch, group = 4096, 64 // lags whose counts stay in the cache, and that are ruled out together
	var shared [batch]int32
	for first := MaxLag; first <= last; first += batch {
		size := min(last+1-first, batch)
		clear(shared[:])
		for _, plane := range l.planes.bits {
			l.correlate(shared[:size], plane, plane[first/8:], probe)
		}
		for i := 0; i < size; i += group {
			// Within a word, the heads fall by no more than those that leave where none enters.
			at, entering := (first+i)*s.Width, (first+i+probe)*s.Width
			fewestHeads := heads
			for done := 0; done < group*s.Width; done += 64 {
				left, entered := kernel.Peek(s.data, at+done), kernel.Peek(s.data, entering+done)
				fewestHeads = min(fewestHeads, heads-bits.OnesCount64(left&^entered))
				heads += bits.OnesCount64(entered) - bits.OnesCount64(left)
			}
			lags := shared[i:min(i+group, size)]
			enough := int32((fewestHeads - least) / 2)
			for k := firstAtLeast(lags, 0, enough); k < len(lags); k = firstAtLeast(lags, k+1, enough) {
				if distance := headsAt(first+i+k) - 2*int(lags[k]); distance < least && first+i+k > MaxLag {
					lag, least = first+i+k, distance
				}
			}
		}
	}
	return lag
}

// firstAtLeast returns the first place, from one on, whose count is enough, or the number of counts.
func firstAtLeast(counts []int32, from int, enough int32) int {
	for ; from+4 <= len(counts); from += 4 {
		four := (*[4]int32)(counts[from:])
		if (four[0]-enough)&(four[1]-enough)&(four[2]-enough)&(four[3]-enough) >= 0 { // not all are negative
			break
		}
	}
	for from < len(counts) && counts[from] < enough {
		from++
	}
	return from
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
