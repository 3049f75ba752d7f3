package fit

import (
	"math"
	"slices"

	"github.com/fairbits/fairbits/internal/kernel"
)

// MaxLag is the longest lag that every sample is tried at.
const MaxLag = 1024

const (
	// screenZ is the score from which a lag or period is worth weighing.
	screenZ = 4.5
	// laneLags is how many lags within a lane are searched beyond MaxLag.
	laneLags = 40
)

// A lagScreen scores many lags at once. It compares the pairs of
// heads in the input with those that the model expects. Its scores only choose
// what to weigh, so they need not be exact.
type lagScreen struct {
	heads    int
	expected simulation // under any model but the plain one

	correlator    *kernel.Correlator
	planes, drawn planes // of the window, and of the simulation
	probe         []byte
	shifted       kernel.Buffer

	lags, scored []scoredLag
}

// A scoredLag is a lag or a period, with its strength in standard deviations.
type scoredLag struct {
	samples int
	score   float64
}

// periods scores each period by the lags that are its multiples: where the bias
// depends on position, all of those are correlated alike.
func (l *lagScreen) periods(lags []scoredLag) []scoredLag {
	l.scored = l.scored[:0]
	lags = lags[:min(len(lags), MaxLag)]
	for period := 2; period <= len(lags); period++ {
		var sum, count float64
		for lag := period; lag <= len(lags); lag += period {
			sum += lags[lag-1].score
			count++
		}
		l.scored = append(l.scored, scoredLag{period, sum / math.Sqrt(count)})
	}
	return l.scored
}

// deviations returns the score of so many pairs of heads among n places, where
// the model expects mean.
func (l *lagScreen) deviations(s *series, pairs, mean, n float64) float64 {
	bias := float64(l.heads) / float64(s.n)
	variance := n * bias * bias * (1 - bias) * (1 - bias)
	if !s.plain() {
		mean += l.expected.surplus * bias
		variance = l.expected.differing * bias * (1 - bias)
	}
	// The added term tames the long tail of rare pairs.
	return (pairs - mean) / math.Sqrt(variance+math.Abs(pairs-mean)/3+1)
}

// scoreEach scores lags with one pass each.
func (l *lagScreen) scoreEach(s *series, lags []scoredLag) {
	tier, whole := kernel.Active(), s.n&^7
	// With one copy for each phase, every lag is a whole number of bytes.
	for phase := range 8 {
		inPhase := func(lag scoredLag) bool { return lag.samples*s.Width%8 == phase }
		if !slices.ContainsFunc(lags, inPhase) {
			continue
		}
		l.shifted.Truncate(0)
		l.shifted.Put(0, phase)
		l.shifted.Append(s.data, 0, s.n)
		for i, lag := range lags {
			back := lag.samples * s.Width
			if !inPhase(lag) || back >= whole {
				continue
			}
			later := s.data[back/8 : whole/8]
			earlier := l.shifted.Bytes()[:len(later)]
			var mean float64
			n := float64(whole - back)
			if s.plain() {
				// The first bits have no partner and the last ones are nobody's.
				mean = float64(l.heads-s.ones(0, back)-s.ones(whole, s.n)) * float64(l.heads-s.ones(whole-back, s.n)) / n
			} else {
				mean = float64(tier.CommonOnes(l.expected.data[back/8:whole/8], earlier))
			}
			lags[i].score = l.deviations(s, float64(tier.CommonOnes(later, earlier)), mean, n)
		}
	}
}
