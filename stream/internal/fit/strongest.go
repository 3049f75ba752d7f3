package fit

import "math"

// strongest returns the lag and the period that stand out most, or 0 where none does.
func (l *lagScreen) strongest(s *series, thorough bool) (lag, period int) {
	lags := l.score(s, thorough)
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

// score returns the lags from 1 on, up to MaxLag and then those within a lane.
// Unless it is to be thorough, it scores a long window of plain flips in two stages.
func (l *lagScreen) score(s *series, thorough bool) []scoredLag {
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
		l.expected.draw(s, l.heads)
	}
	near := min(len(l.lags), MaxLag, half)
	l.planes.cut(s.data, s.Width, s.samples())
	switch {
	case !s.plain():
		l.scoreNear(s, l.lags[:near])
	case thorough || s.n < leastStagedBits:
		l.scoreNearPlain(s, l.lags[:near])
	default:
		l.scoreInStages(s, l.lags[:near])
	}
	l.scoreEach(s, l.lags[near:])
	return l.lags
}
