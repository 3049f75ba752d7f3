package sniff

import (
	"bytes"
	"fmt"
	"math"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// A trend says whether a field is data at all. This file is the first rule.
type trend int

const (
	noTrend trend = iota
	// rising values move one way for too long to be samples. They may be times.
	rising
	// counting values take equal steps throughout.
	counting
)

// steps sums up the differences within a series.
type steps struct {
	all, up, down, ones int
	equal               int // those that are the first step up
}

func stepsOf(series []float64) (s steps) {
	// Times are printed rounded, so that their steps differ in the last digits.
	const tolerance = 1e-6
	first := 0.0
	for i := 1; i < len(series); i++ {
		step := series[i] - series[i-1]
		s.all++
		if step < 0 {
			s.down++
		} else if step > 0 {
			s.up++
			if first == 0 {
				first = step
			}
			if math.Abs(step-first) <= tolerance*first {
				s.equal++
			}
			if step == 1 {
				s.ones++
			}
		}
	}
	return s
}

// mostly allows for a count that starts again now and then.
func (s steps) mostly(n int) bool { return 4*n > 3*s.all }

// fewestEqualSteps is more than a die can take by chance.
const fewestEqualSteps = 5

func (s steps) areEqual() bool { return s.all >= fewestEqualSteps && s.mostly(s.equal) }

// trend takes a column with a name for an index from its second row on.
func (s steps) trend(named bool) trend {
	const fewestOnes, fewestMoves, oneWay = 3, 10, 32
	byOnes := (s.all >= fewestOnes || named && s.all > 0) && s.mostly(s.ones)
	moves := max(s.up, s.down)
	switch {
	case byOnes || s.areEqual() && s.equal == s.up:
		return counting
	case s.areEqual() || moves >= fewestMoves && oneWay*min(s.up, s.down) <= moves:
		return rising
	}
	return noTrend
}

func decimalsOf(tokens []token) (series []float64) {
	series = make([]float64, 0, len(tokens))
	for _, t := range tokens {
		if n, ok := lex.ParseDecimal(t.text); ok {
			series = append(series, n.Float())
		}
	}
	return series
}

// countsInSomeRadix looks at the first tokens as addresses.
func countsInSomeRadix(tokens []token) bool {
	const enough = 256
	tokens = tokens[:min(len(tokens), enough)]
	for _, radix := range []int{16, 10, 8, 2} {
		var series []float64
		for _, t := range tokens {
			if n, ok := lex.ParseNumber(bytes.TrimSuffix(t.text, []byte(":")), radix); ok {
				series = append(series, n.Float())
			}
		}
		if s := stepsOf(series); len(series) == len(tokens) && s.areEqual() && s.equal == s.up {
			return true
		}
	}
	return false
}

// isRuler reports whether a line is the heading of a dump's columns: 00 01 02 and so on.
func isRuler(text []byte) bool {
	const fewest = 8
	next := uint64(0)
	for word, rest := lex.CutToken(text); len(word) > 0 && next < fewest; word, rest = lex.CutToken(rest) {
		if v, ok := lex.ParseDigits(bytes.TrimPrefix(word, []byte("+")), 16); ok && v == next {
			next++
		} else if next > 0 {
			break
		}
	}
	return next == fewest
}

// doubtCounting warns of a list that counts, or in which every few values do, as
// in pairs of a time and a reading.
func doubtCounting(values []token, req plan.Request) []string {
	const widestRecord, fewestRecords = 4, 12
	series := decimalsOf(values)
	for stride := 1; stride <= widestRecord && len(series) >= stride*fewestRecords; stride++ {
		for phase := range stride {
			field := make([]float64, 0, len(series)/stride+1)
			for i := phase; i < len(series); i += stride {
				field = append(field, series[i])
			}
			switch t := stepsOf(field).trend(false); {
			case t == noTrend:
			case stride > 1:
				return []string{fmt.Sprintf("value %d of every %d counts or only rises, so it is an index or a time, yet all are read as samples; save the records as rows of a table", phase+1, stride)}
			case t == counting:
				return []string{"the values count, so they are an index and no samples; give the samples instead"}
			case req.Diff || req.LowBits != 0:
				return nil
			default:
				return []string{"the values only rise or fall, so they are no samples; if they are the times of events, add --diff"}
			}
		}
	}
	return nil
}
