package monitor

import (
	"bytes"
	"fmt"
	"math"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// maxTestedMatches limits the cost of each segment of a source that repeats by nature.
	maxTestedMatches = 3
	// repeatDistances is the number of distances between copies that the union bound pays for.
	repeatDistances = 2 * indexCapacity * anchorBlockBytes
	// longRepeatBytes is more than two near copies agree on by chance.
	longRepeatBytes = 1024
	// patternPeriodLimit is above the period, in bytes, of what is called a fixed pattern.
	patternPeriodLimit = 64
)

// testRepeats adds a segment to the history, and returns a part of it that came
// before, or nil. A long repeat is more than the chance agreement of near copies.
func testRepeats(h *History, cfg *Config, alpha *budget, segment fit.Stretch, prints []fingerprint) (repeat *Misfit, isLong bool) {
	offset := h.size
	var room [maxTestedMatches]match
	for _, m := range h.addSegment(prints, segment.Len/8, room[:0]) {
		if isBeyondChance(cfg, alpha, segment, offset, m.fingerprint) {
			distance := offset + int64(m.at) - m.earlier
			return describeRepeat(h, cfg, segment, m, distance)
		}
	}
	return nil, false
}

// isBeyondChance reports whether the bytes of a fingerprint are too unlikely to
// have come twice under the model. The segment starts at an offset in the run.
//
// Given the input before a place, a distance and a length, only one string can
// repeat there, and its chance is what the model gives it. So the test rejects if
// that chance is surely below alpha, divided by the number of such choices.
func isBeyondChance(cfg *Config, alpha *budget, segment fit.Stretch, offset int64, p *fingerprint) bool {
	const choices float64 = anchorBlockBytes * repeatDistances * printLengths // in one block
	block := (offset + int64(p.at)) / anchorBlockBytes
	neededNats := math.Log(choices / alpha.spend(repeatByChance, block))

	from := 8 * int(p.at)
	flips := 8 * int(p.length)
	if cfg.Model == fit.Plain {
		heads := kernel.Active().OnesBetween(segment.Data, from, from+flips)
		return fit.BestCost(flips-heads, heads) > neededNats
	}

	// Under a model, the window around the bytes gives confidence bounds on its probabilities.
	size := cfg.windowBits()
	windowAt := from / size * size
	window := segment.Part(windowAt, size).Bits
	windowBlock := (offset + int64(windowAt/8)) / anchorBlockBytes
	from -= windowAt
	leastNats := withTester(func(t *fit.Tester) float64 {
		return t.LeastCost(window, cfg.Model, from, from+flips, alpha.spend(repeatBiasBounds, windowBlock))
	})
	return leastNats > neededNats
}

// describeRepeat words a match whose first copy lies distance bytes back. A repeat
// whose first copy is not in the segment counts as long, as that copy fitted the model.
func describeRepeat(h *History, cfg *Config, segment fit.Stretch, m match, distance int64) (repeat *Misfit, isLong bool) {
	sourcesBack, earlier := h.locate(m.earlier)
	repeat = &Misfit{Finding: fit.Finding{Kind: fit.Repeat, Excess: float64(cfg.Model.Width)}, SourcesBack: sourcesBack}
	at := segment.Start/8 + int64(m.at)
	if cfg.Resumes {
		repeat.Text = fmt.Sprintf("the %ss at byte %d repeat earlier ones", cfg.noun(), at)
		return repeat, true
	}
	if sourcesBack > 0 {
		repeat.Text = fmt.Sprintf("the %ss at byte %d repeat those at byte %d of an earlier input", cfg.noun(), at, earlier)
		return repeat, true
	}
	repeat.Text = fmt.Sprintf("the %ss at byte %d repeat those %d bytes before", cfg.noun(), at, distance)
	if distance > int64(m.at) {
		return repeat, true
	}

	data := segment.Data[:segment.Len/8]
	back := int(distance)
	from, to := extendRepeat(data, int(m.at), back)
	if hasPeriodBelow(data[from:to], min(back, patternPeriodLimit)) {
		repeat.Text = fmt.Sprintf("from byte %d on the %ss are a fixed pattern", segment.Start/8+int64(from-back), cfg.noun())
	}
	return repeat, to-from >= min(longRepeatBytes, back)
}

// extendRepeat returns the longest range around at whose bytes equal those back bytes earlier.
func extendRepeat(data []byte, at, back int) (from, to int) {
	from, to = at, at
	for from > back && data[from-1] == data[from-1-back] {
		from--
	}
	for to < len(data) && data[to] == data[to-back] {
		to++
	}
	return from, to
}

// hasPeriodBelow reports whether data has a period that is shorter than limit.
func hasPeriodBelow(data []byte, limit int) bool {
	for period := 1; period < limit; period++ {
		if bytes.Equal(data[:len(data)-period], data[period:]) {
			return true
		}
	}
	return false
}
