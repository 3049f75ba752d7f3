package sniff

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A column that rises unevenly holds the times of events, whose noise is in the gaps between them.

// clockTrend returns that of a column of times of day, and false for any other column.
func (c *column) clockTrend() (_ trend, isClock bool) {
	if !c.numeric || c.values || c.decimals {
		return noTrend, false
	}
	var clock lex.Clock
	var series []float64
	for _, t := range c.cells {
		if seconds, ok := clock.Read(t.text); ok {
			series = append(series, seconds.Float())
		}
	}
	return stepsOf(series).trend(false), 4*len(series) > 3*len(c.cells)
}

func (c *column) isClock() bool {
	_, isClock := c.clockTrend()
	return isClock
}

func (c *column) isRisingClock() bool {
	trend, isClock := c.clockTrend()
	return isClock && trend == rising
}

// risingNumbers returns the columns of numbers that may be the times of events.
func risingNumbers(all []*column) []*column {
	return filter(all, func(c *column) bool { return c.trend == rising })
}

// eventTimes returns those, or else the times of day that may be.
func eventTimes(all []*column) []*column {
	if times := risingNumbers(all); len(times) > 0 {
		return times
	}
	return filter(all, (*column).isRisingClock)
}

// offerGaps offers the differences of each column of times.
func offerGaps(words string, times []*column) (offers []report.Offer) {
	const most = 2
	for _, c := range times[:min(len(times), most)] {
		offers = append(offers, report.Offer{Words: words, Flags: plan.Request{Column: c.argument(), Diff: true}})
	}
	return offers
}

// takeClock settles the notation, if the one column that is read has times of day.
func (f *finding) takeClock(picked []*column, req plan.Request) {
	takesNumbers := req.Format == "" || req.Format == plan.Ints || req.Format == plan.JSON
	if len(picked) != 1 || !takesNumbers || !picked[0].isClock() {
		return
	}
	f.take(numbers)
	f.settled, f.Text.Notation = true, plan.Clocks
	f.Notes = append(f.Notes, "as seconds")
}
