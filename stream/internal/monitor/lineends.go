package monitor

import (
	"bytes"
	"math/bits"

	"github.com/fairbits/fairbits/stream/internal/fit"
)

// lineEndTallies set LF, CR, and an LF after a CR against their mirror images,
// which plain flips make just as often.
type lineEndTallies [3]tally

var lineEndNames = [len(lineEndTallies{})]string{"the byte 0a", "the byte 0d", "the pair 0d 0a"}

func count(data []byte, value byte) int { return bytes.Count(data, []byte{value}) }

// countLineEnds fills in the tallies, for all of the input's start and a sample
// of the rest. A port does not change its mode midway.
func (c *Monitor) countLineEnds(stretch fit.Stretch, number int64) (t lineEndTallies) {
	const period = 256
	if c.Model != fit.Plain || !c.Strict && stretch.Start >= closeBits && number%period != 0 {
		return t
	}
	data := stretch.Data[:stretch.Len/8]
	for i, end := range []byte{fit.LF, fit.CR} {
		t[i].with, t[i].against = int32(count(data, end)), int32(count(data, bits.Reverse8(end)))
	}
	for at := bytes.IndexByte(data, fit.CR); at >= 0 && at+1 < len(data); at = bytes.IndexByte(data, fit.CR) {
		switch data = data[at+1:]; data[0] {
		case fit.LF:
			t[2].with++
		case bits.Reverse8(fit.LF):
			t[2].against++
		}
	}
	return t
}

func (c *Monitor) weighLineEnds(t *lineEndTallies) *fit.Finding {
	if *t == (lineEndTallies{}) {
		return nil
	}
	which, proof := c.lineEnds.enter(t[:], 0, c.level)
	if proof == nil {
		return nil
	}
	return &fit.Finding{Kind: fit.LineEnds, Text: fit.LineEndCounts(lineEndNames[which], int64(proof.with), int64(proof.against))}
}

// testLineEnds looks in each part of a stretch for the plain marks of a text mode, under any model.
func (c *Monitor) testLineEnds(stretch fit.Stretch, number int64) *fit.Finding {
	const faults = 3
	size := leastStretchBits * c.Model.Width
	for at := 0; at < stretch.Len; at += size {
		data := stretch.Data[at/8 : min(at+size, stretch.Len)/8]
		added, noCR, noLF := alwaysAfterCR(data), lacks(data, fit.CR, 0x0e), lacks(data, fit.LF, 0x09)
		if !added && !noCR && !noLF {
			continue
		}
		window, level := stretch.Part(at, fit.WindowBits).Bits, c.level*share(number)/faults/float64(stretch.Len/size+1)
		if f := withTester(func(t *fit.Tester) *fit.Finding {
			switch {
			case added:
				return t.AddedReturns(window, c.Model, level)
			case noCR:
				return t.Missing(fit.CR, window, c.Model, level)
			}
			return t.Missing(fit.LF, window, c.Model, level)
		}); f != nil {
			return f
		}
	}
	return nil
}

// alwaysAfterCR reports bytes with several LFs, each after a CR. On sound input it ends at the first LF.
func alwaysAfterCR(data []byte) bool {
	const several = 4
	seen := 0
	for len(data) > 1 {
		at := bytes.IndexByte(data[1:], fit.LF)
		if at < 0 {
			break
		} else if data[at] != fit.CR {
			return false
		}
		seen, data = seen+1, data[at+1:]
	}
	return seen >= several
}

// lacks reports bytes with no end, but many of its mirror image and of a
// neighbour with as many heads.
func lacks(data []byte, end, neighbour byte) bool {
	const many = 12
	return bytes.IndexByte(data, end) < 0 && count(data, neighbour) >= many && count(data, bits.Reverse8(end)) >= many
}
