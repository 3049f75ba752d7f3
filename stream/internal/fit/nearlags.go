package fit

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/fairbits/fairbits/internal/kernel"
)

// scoreNear scores the lags from 1 on together, a plane at a time.
func (l *lagScreen) scoreNear(s *series, lags []scoredLag) {
	// Only the places where the simulation differs from the input tell the two apart.
	var more, fewer [MaxLag]int32
	l.drawn.cut(l.expected.data, s.Width, s.samples())
	for i, plane := range l.planes.bits {
		l.addNear(&more, l.onlyIn(plane, l.drawn.bits[i]), plane, s.samples())
		l.addNear(&fewer, l.onlyIn(l.drawn.bits[i], plane), plane, s.samples())
	}
	for i := range lags {
		at := MaxLag - lags[i].samples
		lags[i].score = l.deviations(s, float64(more[at]), float64(fewer[at]), float64(s.n))
	}
}

// rarerFace returns ones for the flips of the face that comes less often, as a probe's ones are what costs time.
func (l *lagScreen) rarerFace(s *series) (probe []byte, isTails bool) {
	if 2*l.heads <= s.n {
		return s.data, false
	}
	return l.onlyIn(bytes.Repeat([]byte{0xff}, len(s.data)), s.data), true
}

// scoreNearPlain needs no simulation, as the mean of plain flips is known.
func (l *lagScreen) scoreNearPlain(s *series, lags []scoredLag) {
	probe, takesTails := l.rarerFace(s)
	var counts [MaxLag]int32
	l.addNear(&counts, probe, s.data, s.n)
	// The first bits have no partner and the last ones are nobody's.
	laterHeads, earlierHeads := l.heads, l.heads
	for i := range lags {
		lag := lags[i].samples
		laterHeads -= s.bit(lag - 1)
		earlierHeads -= s.bit(s.n - lag)
		pairs := int(counts[MaxLag-lag])
		if takesTails {
			pairs = earlierHeads - pairs
		}
		n := float64(s.n - lag)
		lags[i].score = l.deviations(s, float64(pairs), float64(laterHeads)*float64(earlierHeads)/n, n)
	}
}

const (
	// leastStagedBits is the length from which a first stage saves more than a second one costs.
	leastStagedBits = WindowBits / 4
	// The first stage reads sampledBits in every stagedPeriod, which is about a quarter.
	sampledBits, stagedPeriod = 16000, 1 << 16
	// A lag that could be proven scores about 4.8 there, and a period that stands out in full 2.3 or more.
	secondLookLagZ, secondLookPeriodZ = 2.7, 3
)

// scoreInStages scores all lags on a part of the window, and those that stand out there on all of it.
func (l *lagScreen) scoreInStages(s *series, lags []scoredLag) {
	probe, takesTails := l.rarerFace(s)
	var counts [MaxLag]int32
	var n, marks, earlierHeads float64
	for at := MaxLag; at+sampledBits <= s.n; at += stagedPeriod {
		l.correlate(counts[:], probe[at/8:], s.data[(at-MaxLag)/8:], sampledBits)
		n += sampledBits
		marks += float64(kernel.Active().Ones(probe[at/8:], sampledBits))
		earlierHeads += float64(s.ones(at-MaxLag/2, at-MaxLag/2+sampledBits)) // for a middling lag
	}
	for i := range lags {
		lags[i].score = l.deviations(s, float64(counts[MaxLag-lags[i].samples]), marks*earlierHeads/n, n)
		if takesTails {
			lags[i].score = -lags[i].score
		}
	}

	var isChosen [MaxLag + 1]bool
	for _, period := range l.periods(lags) {
		for lag := period.samples; period.score > secondLookPeriodZ && lag <= MaxLag; lag += period.samples {
			isChosen[lag] = true
		}
	}
	var chosen []scoredLag
	for _, lag := range lags {
		if isChosen[lag.samples] || math.Abs(lag.score) > secondLookLagZ {
			chosen = append(chosen, lag)
		}
	}
	// A true period, or a true lag with its echoes, chooses many.
	const mostChosen = MaxLag / 8
	if len(chosen) > mostChosen {
		l.scoreNearPlain(s, lags)
		return
	}
	l.scoreEach(s, chosen)
	for _, lag := range chosen {
		lags[lag.samples-1] = lag
	}
}

// addNear adds to counts[MaxLag-lag] the ones among n bits of later that have a one of earlier so far before them.
func (l *lagScreen) addNear(counts *[MaxLag]int32, later, earlier []byte, n int) {
	var lead [MaxLag / 8]byte
	l.shifted.Truncate(0)
	l.shifted.Append(lead[:], 0, MaxLag)
	l.shifted.Append(earlier, 0, n)
	l.correlate(counts[:], later, l.shifted.Bytes(), n)
}

func (l *lagScreen) correlate(counts []int32, probe, text []byte, n int) {
	if l.correlator == nil {
		l.correlator = new(kernel.Correlator)
	}
	l.correlator.Add(kernel.Active(), counts, probe, text, n)
}

// onlyIn returns the ones of a that b lacks. They are valid until the next call.
func (l *lagScreen) onlyIn(a, b []byte) []byte {
	l.probe = sized(l.probe, len(a))
	only, at := l.probe, 0
	for ; at+8 <= len(a); at += 8 {
		binary.LittleEndian.PutUint64(only[at:], binary.LittleEndian.Uint64(a[at:])&^binary.LittleEndian.Uint64(b[at:]))
	}
	for ; at < len(a); at++ {
		only[at] = a[at] &^ b[at]
	}
	return only
}
