package monitor

import "math"

// betFractions are the fractions of its wealth that a bettor puts on each sign.
// Each is the best bet on signs whose mean is about that large.
var betFractions = [...]float64{0.003, 0.01, 0.03, 0.1, 0.3, 0.7, 0.98}

// logWin and logLoss are the changes in log wealth from one bet, for each fraction.
var logWin, logLoss = func() (win, loss [len(betFractions)]float64) {
	for i, fraction := range betFractions {
		win[i] = math.Log1p(fraction)
		loss[i] = math.Log1p(-fraction)
	}
	return win, loss
}()

// The test is two-sided: some bettors back plus, and the others minus.
const (
	onPlus = iota
	onMinus
	sides
)

// A bettor bets a fixed fraction on one side. Its fields cover the time since its last restart.
type bettor struct {
	logWealth          float64
	firstFrame         int64
	plus, minus, scale float64 // sums of the counts that it has bet on
}

// correlation estimates the correlation in the signs that the bettor has seen.
func (b *bettor) correlation() float64 { return max(-1, min(1, (b.plus-b.minus)/b.scale)) }

// An eProcess is a sequential test that several series of signs are all fair.
// Each series has a bettor for every side and bet fraction. On fair signs a
// bettor's wealth is a nonnegative supermartingale, so by Ville's inequality and
// a union bound, some wealth passes bettors/alpha with a chance of at most alpha.
//
// A fault may start at any time. So each update offers every bettor a restart
// with fresh wealth, as in a CUSUM chart, and those amounts add up to 1.
//
// The zero value is ready for use.
type eProcess struct {
	bettors [][sides][len(betFractions)]bettor // by series
	updates int64
}

// update bets on the next count of each series, which cover the frames from
// firstFrame on. If that rejects fairness, it returns the richest bettor and its series.
func (e *eProcess) update(counts []signCount, firstFrame int64, alpha float64) (series int, winner *bettor) {
	if e.bettors == nil {
		e.bettors = make([][sides][len(betFractions)]bettor, len(counts))
	}
	logFresh := math.Log(spending(e.updates))
	logToBeat := math.Log(float64(len(counts)*sides*len(betFractions)) / alpha)
	for i, c := range counts {
		plus, minus := float64(c.plus), float64(c.minus)
		// An unmatched observation counts as a loss on both sides.
		unmatched := float64(c.unmatched)
		wins := [sides]float64{onPlus: plus, onMinus: minus}
		losses := [sides]float64{onPlus: minus + unmatched, onMinus: plus + unmatched}
		for side := range sides {
			for k := range betFractions {
				b := &e.bettors[i][side][k]
				if e.updates == 0 || b.logWealth < logFresh {
					*b = bettor{logWealth: logFresh, firstFrame: firstFrame}
				}
				b.logWealth += wins[side]*logWin[k] + losses[side]*logLoss[k]
				b.plus += plus
				b.minus += minus
				b.scale += float64(c.scale)
				if b.logWealth > logToBeat {
					series, winner = i, b
					logToBeat = b.logWealth
				}
			}
		}
	}
	e.updates++
	return series, winner
}
