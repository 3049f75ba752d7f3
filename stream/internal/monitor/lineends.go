package monitor

import (
	"bytes"
	"math/bits"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Line ends have two tests. A sequential sign test of plain flips finds a small
// excess or lack. A test of each segment finds the gross faults under any model.

// The series of the sign test.
const (
	seriesLF = iota
	seriesCR
	seriesCRLF
	lineEndSeries
)

var lineEndNames = [lineEndSeries]string{seriesLF: "the byte 0a", seriesCR: "the byte 0d", seriesCRLF: "the pair 0d 0a"}

// lineEndCounts have a plus for each line end, and a minus for each byte that is
// its mirror image. Independent flips make both equally often, at any bias.
type lineEndCounts [lineEndSeries]signCount

const (
	// lineEndPeriod is the distance between the segments that are counted after the
	// start of the input. A port does not change its mode midway.
	lineEndPeriod = 256
	// lineEndPartSamples is the length of the parts of a segment that are screened for a gross fault.
	lineEndPartSamples = 16 << 13
	// grossFaults share the alpha of a part: a CR before each LF, no CR, and no LF.
	grossFaults = 3
	// likeCR and likeLF are neighbours of the line ends with as many heads.
	likeCR, likeLF = 0x0e, 0x09
)

func countByte(data []byte, value byte) int { return bytes.Count(data, []byte{value}) }

// countLineEnds returns the counts of a segment, which are 0 if it is not sampled.
func countLineEnds(cfg *Config, segment fit.Stretch, number int64) (counts lineEndCounts) {
	isSampled := cfg.Strict || isEarly(segment) || number%lineEndPeriod == 0
	if cfg.Model != fit.Plain || !isSampled {
		return counts
	}
	data := segment.Data[:segment.Len/8]
	counts[seriesLF] = countAgainstMirror(data, fit.LF)
	counts[seriesCR] = countAgainstMirror(data, fit.CR)
	counts[seriesCRLF] = countAfterCR(data)
	return counts
}

func countAgainstMirror(data []byte, end byte) signCount {
	return signCount{plus: int32(countByte(data, end)), minus: int32(countByte(data, bits.Reverse8(end)))}
}

// countAfterCR counts LF and its mirror image among the bytes that follow a CR.
func countAfterCR(data []byte) (count signCount) {
	for {
		at := bytes.IndexByte(data, fit.CR)
		if at < 0 || at+1 == len(data) {
			return count
		}
		data = data[at+1:]
		switch data[0] {
		case fit.LF:
			count.plus++
		case bits.Reverse8(fit.LF):
			count.minus++
		}
	}
}

// A lineEndTest is the sequential sign test of line ends.
type lineEndTest struct{ process eProcess }

// add takes in the counts of the next segment.
func (t *lineEndTest) add(counts *lineEndCounts, alpha float64) *fit.Finding {
	if *counts == (lineEndCounts{}) {
		return nil
	}
	series, winner := t.process.update(counts[:], 0, alpha)
	if winner == nil {
		return nil
	}
	text := fit.LineEndCounts(lineEndNames[series], int64(winner.plus), int64(winner.minus))
	return &fit.Finding{Kind: fit.LineEnds, Text: text}
}

// testLineEnds screens each part of a segment for the gross faults of a text mode, and tests a hit.
func testLineEnds(model extract.Model, alpha *budget, segment fit.Stretch, number int64) *fit.Finding {
	size := lineEndPartSamples * model.Width
	parts := segment.Len/size + 1
	for at := 0; at < segment.Len; at += size {
		data := segment.Data[at/8 : min(at+size, segment.Len)/8]
		addedCR := hasCRBeforeEachLF(data)
		noCR := lacks(data, fit.CR, likeCR)
		noLF := lacks(data, fit.LF, likeLF)
		if !addedCR && !noCR && !noLF {
			continue
		}
		window := segment.Part(at, fit.WindowBits).Bits
		partAlpha := alpha.spend(segmentLineEnds, number) / grossFaults / float64(parts)
		f := withTester(func(t *fit.Tester) *fit.Finding {
			switch {
			case addedCR:
				return t.AddedReturns(window, model, partAlpha)
			case noCR:
				return t.Missing(fit.CR, window, model, partAlpha)
			}
			return t.Missing(fit.LF, window, model, partAlpha)
		})
		if f != nil {
			return f
		}
	}
	return nil
}

// hasCRBeforeEachLF reports bytes with several LFs, each after a CR. On sound input it ends at the first LF.
func hasCRBeforeEachLF(data []byte) bool {
	const several = 4
	seen := 0
	for len(data) > 1 {
		before := bytes.IndexByte(data[1:], fit.LF)
		if before < 0 {
			break
		}
		if data[before] != fit.CR {
			return false
		}
		seen++
		data = data[before+1:]
	}
	return seen >= several
}

// lacks reports bytes in which a line end never comes, although a byte like it
// and its mirror image both come often.
func lacks(data []byte, end, like byte) bool {
	const often = 12
	if bytes.IndexByte(data, end) >= 0 {
		return false
	}
	return countByte(data, like) >= often && countByte(data, bits.Reverse8(end)) >= often
}
