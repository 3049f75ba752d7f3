package monitor

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// maxTestedMatches limits the cost of each segment of a source that repeats by nature.
	maxTestedMatches = 3
	// repeatDistances is the number of distances between copies that the union bound pays for.
	repeatDistances = 2 * indexCapacity * anchorBlockBits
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
	for _, m := range h.addSegment(prints, segment.Len, room[:0]) {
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
	step := float64(cfg.repeatStep())
	choices := anchorBlockBits / step * repeatDistances / step * printLengths // in one block
	block := (offset + int64(p.at)) / anchorBlockBits
	neededNats := math.Log(choices / alpha.spend(repeatByChance, block))

	from, flips := int(p.at), int(p.length)
	if cfg.hashes() {
		return cfg.claimedNats(flips) > neededNats
	}
	if cfg.Model == fit.Plain {
		heads := kernel.Active().OnesBetween(segment.Data, from, from+flips)
		return fit.BestCost(flips-heads, heads) > neededNats
	}

	// Under a model, the window around the bytes gives confidence bounds on its probabilities.
	size := cfg.windowBits()
	windowAt := from / size * size
	window := segment.Part(windowAt, size).Bits
	windowBlock := (offset + int64(windowAt)) / anchorBlockBits
	from -= windowAt
	leastNats := withTester(func(t *fit.Tester) float64 {
		return t.LeastCost(window, cfg.Model, from, from+flips, alpha.spend(repeatBiasBounds, windowBlock))
	})
	return leastNats > neededNats
}

// describeRepeat words a match whose first copy lies distance bits back. A repeat
// whose first copy is not in the segment counts as long, as that copy fitted the model.
func describeRepeat(h *History, cfg *Config, segment fit.Stretch, m match, distance int64) (repeat *Misfit, isLong bool) {
	sourcesBack, earlier := h.locate(m.earlier)
	repeat = &Misfit{Finding: fit.Finding{Kind: fit.Repeat, Excess: float64(cfg.Model.Width)}, SourcesBack: sourcesBack}
	at := int(m.at)
	subject := fmt.Sprintf("the %ss from %s on", cfg.noun(), cfg.place(segment.Start+int64(at)))
	if cfg.Resumes {
		repeat.Text = subject + " repeat earlier ones"
		return repeat, true
	}
	if sourcesBack > 0 {
		repeat.Text = fmt.Sprintf("%s repeat those from %s of an earlier input", subject, cfg.place(earlier))
		return repeat, true
	}
	repeat.Text = fmt.Sprintf("%s repeat those %s before", subject, cfg.distance(distance))
	if distance > int64(at) {
		return repeat, true
	}

	back := int(distance)
	before, after := matchAround(segment.Bits, at, segment.Bits, at-back)
	from := at - before
	copied := segment.Part(from, before+after)
	repeat.IsRun = withTester(func(t *fit.Tester) bool { return t.IsRun(copied.Aligned(cfg.Model.Width), cfg.Model.Width) })
	if hasPeriodBelow(copied.Data[:copied.Len/8], min(back/8, patternPeriodLimit)) {
		repeat.Text = fmt.Sprintf("from %s on the %ss are a fixed pattern", cfg.place(segment.Start+int64(from-back)), cfg.noun())
	}
	return repeat, copied.Len >= min(8*longRepeatBytes, back)
}

// matchAround returns for how many bits two strings agree before a place in each, and from there on.
func matchAround(a bitpack.Bits, inA int, b bitpack.Bits, inB int) (before, after int) {
	for before < min(inA, inB) && a.Uint(inA-before-1, 1) == b.Uint(inB-before-1, 1) {
		before++
	}
	most := min(a.Len-inA, b.Len-inB)
	for after < most {
		differ := kernel.Peek(a.Data, inA+after) ^ kernel.Peek(b.Data, inB+after)
		after += bits.LeadingZeros64(differ)
		if differ != 0 {
			break
		}
	}
	return before, min(after, most)
}

// hasPeriodBelow reports whether data holds two periods or more, that are shorter than limit.
func hasPeriodBelow(data []byte, limit int) bool {
	for period := 1; period < limit && 2*period <= len(data); period++ {
		if bytes.Equal(data[:len(data)-period], data[period:]) {
			return true
		}
	}
	return false
}
