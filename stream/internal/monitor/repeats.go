package monitor

import (
	"bytes"
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// findRepeat remembers a stretch, and returns a part of it that came before. A
// long one is more than the chance agreement of two near copies.
func (c *Monitor) findRepeat(stretch fit.Stretch, marks []mark) (repeat *Misfit, long bool) {
	var room [3]match // a source that repeats by nature must not cost a proof for each mark
	start := c.history.end
	for _, m := range c.history.add(marks, stretch.Len/8, room[:0]) {
		if c.tooRareForChance(stretch, m.mark, start) {
			return c.describeRepeat(stretch, m, start+int64(m.at)-m.earlier)
		}
	}
	return nil, false
}

// tooRareForChance reports whether the bytes of a mark prove a repeat.
//
// Given the input before a place, a distance and a length, only one string can
// repeat there, and the chance that it comes is what the model gives it. So a
// string whose chance is surely below level, over the number of such choices, is proof.
func (c *Monitor) tooRareForChance(stretch fit.Stretch, m *mark, start int64) bool {
	const distances = 2 * keptMarks * kernel.PeakBytes
	block, from, flips := (start+int64(m.at))/kernel.PeakBytes, 8*int(m.at), 8*int(m.length)
	level := c.level / 2 * share(block)
	needed := math.Log(float64(kernel.PeakBytes) * distances * markLengths / level)
	if c.Model == fit.Plain {
		heads := kernel.Active().OnesBetween(stretch.Data, from, from+flips)
		return fit.BestCost(flips-heads, heads) > needed
	}
	// The other half of the level goes to the bounds on the model's probabilities, which the window sets.
	size := c.windowBits()
	window := from / size * size
	level = c.level / 2 * share((start+int64(window/8))/kernel.PeakBytes)
	return withTester(func(t *fit.Tester) float64 {
		return t.LeastCost(stretch.Part(window, size).Bits, c.Model, from-window, from-window+flips, level)
	}) > needed
}

func (c *Monitor) describeRepeat(stretch fit.Stretch, m match, distance int64) (repeat *Misfit, long bool) {
	const longBytes, patternBytes = 1024, 64
	sourcesBack, earlier := c.history.locate(m.earlier)
	repeat = &Misfit{Finding: fit.Finding{Kind: fit.Repeat, Excess: float64(c.Model.Width)}, SourcesBack: sourcesBack}
	at := stretch.Start/8 + int64(m.at)
	if c.Resumes {
		repeat.Text = fmt.Sprintf("the %ss at byte %d repeat earlier ones", c.noun(), at)
		return repeat, true
	} else if sourcesBack > 0 {
		repeat.Text = fmt.Sprintf("the %ss at byte %d repeat those at byte %d of an earlier input", c.noun(), at, earlier)
		return repeat, true
	}
	repeat.Text = fmt.Sprintf("the %ss at byte %d repeat those %d bytes before", c.noun(), at, distance)
	if distance > int64(m.at) {
		return repeat, true // the first copy is gone, and it fitted the model
	}
	data, from, to, back := stretch.Data[:stretch.Len/8], int(m.at), int(m.at), int(distance)
	for from > back && data[from-1] == data[from-1-back] {
		from--
	}
	for to < len(data) && data[to] == data[to-back] {
		to++
	}
	for period := 1; period < min(back, patternBytes); period++ {
		if bytes.Equal(data[from:to-period], data[from+period:to]) {
			repeat.Text = fmt.Sprintf("from byte %d on the %ss are a fixed pattern", stretch.Start/8+int64(from-back), c.noun())
			break
		}
	}
	return repeat, to-from >= min(longBytes, back)
}

// compareStart remembers the start of the source, and tests it against the
// earlier one that it is most like.
func (c *Monitor) compareStart(first bitpack.Bits) *Misfit {
	h := c.history
	defer h.keepStart(first)
	var likest *start
	most := 0.0
	for i := range h.starts {
		if score := likeness(first, h.starts[i].Bits); score > most {
			likest, most = &h.starts[i], score
		}
	}
	if likest == nil {
		return nil
	}
	f := withTester(func(t *fit.Tester) *fit.Finding {
		return t.Echo(first, likest.Bits, c.Model, c.level/float64(len(h.starts)))
	})
	if f == nil {
		return nil
	}
	n := min(first.Len, likest.Len)
	own, other, shared := overlap(first, likest.Bits)
	if differ := own + other - 2*shared; differ == 0 {
		f.Text = fmt.Sprintf("its first %d bits repeat those of an earlier input", n)
	} else {
		f.Text = fmt.Sprintf("its first %d bits nearly repeat those of an earlier input, as %.2g%% of them differ", n, 100*differ/float64(n))
	}
	return &Misfit{Finding: *f, SourcesBack: int(h.sources - 1 - likest.source)}
}

// overlap counts the heads of a, of b and of both, in as many bits as the shorter has.
func overlap(a, b bitpack.Bits) (inA, inB, shared float64) {
	tier, n := kernel.Active(), min(a.Len, b.Len)
	last := [1]byte{byte((kernel.Peek(a.Data, n&^7) & kernel.Peek(b.Data, n&^7)) >> 56)}
	return float64(tier.Ones(a.Data, n)), float64(tier.Ones(b.Data, n)), float64(tier.CommonOnes(a.Data[:n/8], b.Data) + tier.Ones(last[:], n%8))
}

// likeness returns the correlation of two starts, in standard deviations.
func likeness(a, b bitpack.Bits) float64 {
	inA, inB, shared := overlap(a, b)
	n := float64(min(a.Len, b.Len))
	return (shared - inA*inB/n) / math.Sqrt(inA*(1-inA/n)*inB*(1-inB/n)/n+1)
}
