package monitor

import "github.com/fairbits/fairbits/internal/kernel"

// screeningChiSquare is the squared z-score above which a screen has a hit. A
// source that fits then pays for a full test on about one frame in ten thousand.
const screeningChiSquare = 20

// A signCount is the statistic of a sign test. If the model holds, each sign is
// as likely to be plus as minus, whatever the source's probabilities are.
type signCount struct {
	plus, minus int32
	// unmatched counts observations that found no partner, whose signs could have gone either way.
	unmatched int32
	// scale is the divisor that turns the difference into a correlation.
	scale float32
}

func signCountOf(signs kernel.SignCount) signCount {
	return signCount{plus: int32(signs.Total - signs.Minus), minus: int32(signs.Minus)}
}

func (c signCount) difference() int32 { return c.plus - c.minus }
func (c signCount) total() int32      { return c.plus + c.minus }

// predictors is the most earlier bits whose correlation with a sample is followed.
const predictors = 16

// lagCounts has a count for each predictor. A plus sign speaks for a positive correlation.
type lagCounts [predictors]signCount

func (l *lagCounts) add(other *lagCounts) {
	for i, o := range other {
		c := &l[i]
		c.plus += o.plus
		c.minus += o.minus
		c.unmatched += o.unmatched
		c.scale += o.scale
	}
}

// hasScreeningHit reports whether the signs of any predictor are far from even.
func (l *lagCounts) hasScreeningHit() bool { return l.hasChiSquareAbove(screeningChiSquare) }

func (l *lagCounts) hasChiSquareAbove(limit float64) bool {
	for i := range l {
		difference := float64(l[i].difference())
		if difference*difference > limit*float64(l[i].total()) {
			return true
		}
	}
	return false
}
