package monitor

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Two short logs can overlap by less than fingerprints need. So the start of each
// source is also compared, at every sample, with those of the last few.

// leastWordChanges is the number of changes of face below which a word is a run, and matches by chance.
const leastWordChanges = 4

// A sharedRange is some bits of a source that an earlier one has too.
type sharedRange struct {
	from, to  int
	earlier   *sourceStart
	earlierAt int
}

// testOverlap returns the longest part of a source's first bits that a recent source has, if that is beyond chance.
func testOverlap(h *History, cfg *Config, first bitpack.Bits, alpha float64) *Misfit {
	first.Len = min(first.Len, recentStartBits)
	shared := longestShared(h.recent(), first, cfg.repeatStep())
	if shared.earlier == nil {
		return nil
	}
	choices := float64(first.Len) * float64(first.Len) * recentStarts * recentStartBits
	f := &fit.Finding{Kind: fit.Repeat, Excess: float64(cfg.Model.Width)}
	if !cfg.hashes() {
		f = withTester(func(t *fit.Tester) *fit.Finding {
			return t.Overlap(first, cfg.Model, shared.from, shared.to, choices, alpha)
		})
	} else if cfg.claimedNats(shared.to-shared.from) <= math.Log(choices/alpha) {
		f = nil
	}
	if f == nil {
		return nil
	}
	f.Text = fmt.Sprintf("%s from %s on repeat those from %s of an earlier input",
		cfg.distance(int64(shared.to-shared.from)), cfg.place(int64(shared.from)), cfg.place(int64(shared.earlierAt)))
	return &Misfit{Finding: *f, SourcesBack: h.sourcesBack(shared.earlier)}
}

// longestShared looks up the word at every step-th bit of first among the whole words of the starts.
func longestShared(starts []sourceStart, first bitpack.Bits, step int) (longest sharedRange) {
	if len(starts) == 0 {
		return longest
	}
	type place struct{ start, at int32 }
	places := map[uint64]place{}
	for i, start := range starts {
		for at := 0; at+64 <= start.Len; at += 64 {
			if word := kernel.Peek(start.Data, at); bits.OnesCount64(word^word<<1) >= leastWordChanges {
				places[word] = place{int32(i), int32(at)}
			}
		}
	}
	for at := 0; at+64 <= first.Len; at += step {
		p, ok := places[kernel.Peek(first.Data, at)]
		if !ok {
			continue
		}
		earlier := &starts[p.start]
		before, after := matchAround(first, at, earlier.Bits, int(p.at))
		if before+after > longest.to-longest.from {
			longest = sharedRange{from: at - before, to: at + after, earlier: earlier, earlierAt: int(p.at) - before}
		}
		at += (after - 64) / step * step
	}
	return longest
}
