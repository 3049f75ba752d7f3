package fit

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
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
	// batchLags is the number of lags, in bits, that the distance kernel covers in 8 calls.
	batchLags = 1024
)

// A lagScreen scores many lags at once, with popcounts. It compares the pairs of
// heads in the input with those that the model expects. Its scores only choose
// what to weigh, so they need not be exact.
type lagScreen struct {
	shifted kernel.Buffer
	// expected is drawn bit by bit with the bias of each context.
	expected   []byte
	unexpected float64 // the bits in which that differs from the input
	surplus    float64 // of heads in the input over those in expected
	heads      int
	counts     counts
	chances    []uint32 // of a head in each context, out of 2^16

	lags, scored []scoredLag
}

// A scoredLag is a lag or a period, with its strength in standard deviations.
type scoredLag struct {
	samples int
	score   float64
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
	for _, p := range l.periods(lags) {
		if p.score > best && s.Lanes%p.samples != 0 {
			period, best = p.samples, p.score
		}
	}
	return lag, period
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

// score returns the lags from 1 on, up to MaxLag and then those within a lane.
func (l *lagScreen) score(s *series) []scoredLag {
	half := s.n / s.Width / 2
	l.lags = l.lags[:0]
	for lag := 1; lag <= min(MaxLag, half); lag++ {
		l.lags = append(l.lags, scoredLag{samples: lag})
	}
	for lag := (MaxLag/s.Lanes + 1) * s.Lanes; lag <= min(laneLags*s.Lanes, half); lag += s.Lanes {
		l.lags = append(l.lags, scoredLag{samples: lag})
	}
	l.heads = s.ones(0, s.n)
	if !s.plain() {
		l.drawExpected(s)
	}
	// A batch leaves out the ends of the window, which a short one cannot spare.
	if s.Width == 1 && s.n >= 32*batchLags {
		l.scoreBatch(s)
		l.scoreEach(s, l.lags[batchLags:])
	} else {
		l.scoreEach(s, l.lags)
	}
	return l.lags
}

// deviations returns the score of so many pairs of heads among n places, where
// the model expects mean.
func (l *lagScreen) deviations(s *series, pairs, mean, n float64) float64 {
	bias := float64(l.heads) / float64(s.n)
	variance := n * bias * bias * (1 - bias) * (1 - bias)
	if !s.plain() {
		mean += l.surplus * bias
		variance = l.unexpected * bias * (1 - bias)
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
				mean = float64(tier.CommonOnes(l.expected[back/8:whole/8], earlier))
			}
			lags[i].score = l.deviations(s, float64(tier.CommonOnes(later, earlier)), mean, n)
		}
	}
}

// batchLag returns the lag, in bits, of an entry of kernel.Distances, whose
// probe starts at bit phase of the window and whose text at its second word.
func batchLag(phase, row, column int) int { return 64*(column+1) - 8*row - phase }

// scoreBatch scores the first batchLags lags of flips, in 8 passes.
func (l *lagScreen) scoreBatch(s *series) {
	tier, words := kernel.Active(), (s.n-batchLags)/64
	n := 64 * words
	headsFrom := func(data []byte, all, from int) float64 {
		return float64(all - tier.OnesBetween(data, 0, from) - tier.OnesBetween(data, from+n, s.n))
	}
	var seen, expected kernel.Distances
	var laterHeads, expectedHeads [len(seen[0])]float64
	for column := range laterHeads {
		laterHeads[column] = headsFrom(s.data, l.heads, 64*(column+1))
		if !s.plain() {
			expectedHeads[column] = headsFrom(l.expected, l.heads-int(l.surplus), 64*(column+1))
		}
	}
	for phase := range 8 {
		l.shifted.Truncate(0)
		l.shifted.Append(s.data, phase, s.n)
		tier.Distances(&seen, l.shifted.Bytes(), s.data[8:], words)
		if !s.plain() {
			tier.Distances(&expected, l.shifted.Bytes(), l.expected[8:], words)
		}
		for row := range seen {
			earlierHeads := headsFrom(s.data, l.heads, 8*row+phase)
			for column, distance := range seen[row] {
				pairs := (earlierHeads + laterHeads[column] - float64(distance)) / 2
				mean := earlierHeads * laterHeads[column] / float64(n)
				if !s.plain() {
					mean = (earlierHeads + expectedHeads[column] - float64(expected[row][column])) / 2
				}
				l.lags[batchLag(phase, row, column)-1].score = l.deviations(s, pairs, mean, float64(n))
			}
		}
	}
}

// drawExpected simulates the window under the model, with the input's own contexts.
func (l *lagScreen) drawExpected(s *series) {
	l.counts.countContexts(s)
	// Entry 0 serves the bits that have no context, which are mended below.
	l.chances = resized(l.chances, s.contexts+1)
	for context, c := range l.counts.cells {
		l.chances[context+1] = uint32(math.Round(float64(c[1]) / c.total() * (1 << 16)))
	}
	l.expected = resized(l.expected, len(s.data)+8)
	random, chances := rand.NewPCG(1, 1), l.chances
	for at := 0; at < s.n; at += 64 {
		var word, draws uint64
		contexts := s.context[at:min(at+64, s.n)]
		for i, context := range contexts {
			draws >>= 16
			if i%4 == 0 {
				draws = random.Uint64()
			}
			isHead := (uint32(uint16(draws)) - chances[context+1]) >> 31 // the sign, with no branch
			word = word<<1 | uint64(isHead)
		}
		binary.BigEndian.PutUint64(l.expected[at/8:], word<<(64-len(contexts)))
	}
	tier, unknown := kernel.Active(), min(s.Order*s.Width*s.Lanes, s.n)
	copy(l.expected, s.data[:unknown/8])
	heads := tier.Ones(l.expected, s.n)
	l.surplus = float64(l.heads - heads)
	l.unexpected = float64(l.heads + heads - 2*tier.CommonOnes(s.data[:s.n/8], l.expected))
}
