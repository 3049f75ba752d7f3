package monitor

import "math"

// doubtSquare is the square of the deviations from which a count raises a doubt.
// A source that fits then pays for a full test on one frame in ten thousand.
const doubtSquare = 20

// A tally counts tosses of a coin that is fair if the model holds.
type tally struct {
	with, against int32
	// open counts tosses that were begun and not finished. They could have gone either way.
	open int32
	// scale turns with - against into a correlation.
	scale float32
}

// lagTallies has a tally for each fact that the watch follows.
type lagTallies [16]tally

func (t *lagTallies) add(other *lagTallies) {
	for i, o := range other {
		t[i] = tally{t[i].with + o.with, t[i].against + o.against, t[i].open + o.open, t[i].scale + o.scale}
	}
}

func (t *lagTallies) doubtful() bool {
	for i := range t {
		if lead := int64(t[i].with - t[i].against); lead*lead > doubtSquare*int64(t[i].with+t[i].against) {
			return true
		}
	}
	return false
}

// stakes are the shares of its capital that a bettor puts on each toss. Each
// suits a coin that is unfair by about as much.
var stakes = [...]float64{0.003, 0.01, 0.03, 0.1, 0.3, 0.7, 0.98}

var logWin, logLoss = func() (win, loss [len(stakes)]float64) {
	for i, stake := range stakes {
		win[i], loss[i] = math.Log1p(stake), math.Log1p(-stake)
	}
	return win, loss
}()

// A streak is what one bettor has seen since its capital was last renewed.
type streak struct {
	capital              float64 // its logarithm
	since                int64   // the frame
	with, against, scale float64
}

// A ledger adds up the evidence of tallies. For each there are bettors on either
// side with each stake. On a fair coin no capital is expected to grow, so by
// Ville's inequality the total passes 1/level with a chance of at most level.
// Fresh capital comes with each entry, 1 in all, so a fault may start at any time.
type ledger struct {
	streaks [][2][len(stakes)]streak
	entries int64
}

// enter takes in the tallies of the frames from since on. If one of them is now
// proven unfair, it returns which, and its best streak.
func (l *ledger) enter(tallies []tally, since int64, level float64) (which int, proof *streak) {
	if l.streaks == nil {
		l.streaks = make([][2][len(stakes)]streak, len(tallies))
	}
	fresh, needed := math.Log(share(l.entries)), math.Log(float64(len(tallies)*2*len(stakes))/level)
	for i, t := range tallies {
		with, against, open := float64(t.with), float64(t.against), float64(t.open)
		for side, count := range [2][2]float64{{with, against + open}, {against, with + open}} {
			for k := range stakes {
				s := &l.streaks[i][side][k]
				if s.capital < fresh || l.entries == 0 {
					*s = streak{capital: fresh, since: since}
				}
				s.capital += count[0]*logWin[k] + count[1]*logLoss[k]
				s.with, s.against, s.scale = s.with+with, s.against+against, s.scale+float64(t.scale)
				if s.capital > needed {
					which, proof, needed = i, s, s.capital
				}
			}
		}
	}
	l.entries++
	return which, proof
}
