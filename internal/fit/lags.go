package fit

import (
	"math"
	"math/rand/v2"

	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	// screenZ is the score from which a lag or period is worth weighing.
	screenZ = 4.5
	// laneLags is how many lags within a lane are searched beyond MaxLag.
	laneLags = 40
)

// A lagScreen scores every lag at once, with AND and popcount. It compares the
// pairs of heads in the input with those that the model expects. Its scores only
// choose what to weigh, so they need not be exact.
type lagScreen struct {
	shifted kernel.Buffer
	// expected is drawn bit by bit with the bias of each context.
	expected   []byte
	unexpected float64 // the bits in which that differs from the input
	counts     counts
}

// strongest returns the lag and the period that stand out most, or 0 where none does.
func (l *lagScreen) strongest(s *series) (lag, period int) {
	lags := l.score(s)
	best := screenZ
	for _, one := range lags {
		if math.Abs(one.score) > best {
			lag, best = one.samples, math.Abs(one.score)
		}
	}
	best = screenZ
	for _, p := range periods(lags) {
		if p.score > best && s.Lanes%p.samples != 0 {
			period, best = p.samples, p.score
		}
	}
	return lag, period
}

// rated is a lag or a period, with its strength in standard deviations.
type rated struct {
	samples int
	score   float64
}

// periods scores each period by the lags that are its multiples: where the bias
// depends on position, all of those are correlated alike.
func periods(lags []rated) []rated {
	var scored []rated
	for period := 2; period <= min(len(lags), MaxLag); period++ {
		var sum, count float64
		for lag := period; lag <= min(len(lags), MaxLag); lag += period {
			sum, count = sum+lags[lag-1].score, count+1
		}
		scored = append(scored, rated{period, sum / math.Sqrt(count)})
	}
	return scored
}

// score returns the lags from 1 on, up to MaxLag and then those within a lane.
func (l *lagScreen) score(s *series) []rated {
	half := s.n / s.Width / 2
	lags := make([]rated, 0, MaxLag+laneLags)
	for lag := 1; lag <= min(MaxLag, half); lag++ {
		lags = append(lags, rated{samples: lag})
	}
	for lag := (MaxLag/s.Lanes + 1) * s.Lanes; lag <= min(laneLags*s.Lanes, half); lag += s.Lanes {
		lags = append(lags, rated{samples: lag})
	}
	if !s.plain() {
		l.drawExpected(s)
	}
	tier, heads := kernel.Active(), s.ones(0, s.n)
	bias, surplus := float64(heads)/float64(max(s.n, 1)), 0.0
	if !s.plain() {
		surplus = float64(heads - tier.Ones(l.expected, s.n))
	}
	// With one copy for each phase, every lag is a whole number of bytes.
	for phase := range 8 {
		l.shifted.Truncate(0)
		l.shifted.Put(0, phase)
		l.shifted.Append(s.data, 0, s.n)
		for i := range lags {
			back := lags[i].samples * s.Width
			if back%8 != phase {
				continue
			}
			later := s.data[back/8 : s.n/8]
			earlier := l.shifted.Bytes()[:len(later)]
			pairs, n := float64(tier.CommonOnes(later, earlier)), float64(8*len(later)-phase)
			// The first bits have no partner and the last ones are nobody's.
			mean := float64(heads-s.ones(0, back)-s.ones(s.n&^7, s.n)) * float64(heads-s.ones(max(0, s.n&^7-back), s.n)) / n
			variance := n * bias * bias * (1 - bias) * (1 - bias)
			if !s.plain() {
				mean = float64(tier.CommonOnes(l.expected[back/8:s.n/8], earlier)) + surplus*bias
				variance = l.unexpected * bias * (1 - bias)
			}
			// The added term tames the long tail of rare pairs.
			lags[i].score = (pairs - mean) / math.Sqrt(variance+math.Abs(pairs-mean)/3+1)
		}
	}
	return lags
}

func (l *lagScreen) drawExpected(s *series) {
	l.counts.tally(s, 0, 1, func(int) int { return 0 })
	l.expected, l.unexpected = resized(l.expected, len(s.data)), 0
	random := rand.NewPCG(1, 1)
	for i, context := range s.context {
		bit := s.bit(i)
		guess := bit
		if context >= 0 {
			c := l.counts.cells[context]
			guess = int((random.Uint64()>>32*uint64(c[0]+c[1])>>32 - uint64(c[1])) >> 63)
		}
		l.expected[i>>3] |= byte(guess << (^i & 7))
		l.unexpected += float64(bit ^ guess)
	}
}
