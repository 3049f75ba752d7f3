package fit

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/extract"
)

const (
	recentBits = 8   // of history beyond the model's state
	driftParts = 128 // at most, in a frame
)

// finding weighs the table of counts, which was one of so many choices.
func (t *Tester) finding(kind Kind, choices int) *Finding {
	evidence, saved := t.counts.weigh()
	return &Finding{
		Kind:     kind,
		Excess:   saved / math.Ln2 * float64(t.Width) / float64(max(t.n, 1)),
		evidence: evidence - math.Log(float64(choices)),
	}
}

// describe completes a finding with what was found, and a model to try if that is valid.
func (t *Tester) describe(f *Finding, try *extract.Model, format string, args ...any) {
	f.Text = fmt.Sprintf(format, args...) + fmt.Sprintf(", which makes %.2g bits a %s predictable", f.Excess, t.noun())
	if try != nil && try.Validate() == nil {
		f.Try = try
	}
}

func (t *Tester) noun() string {
	if t.Width == 1 {
		return "flip"
	}
	return "sample"
}

func (t *Tester) biasName() string {
	if t.Width == 1 {
		return "the bias"
	}
	return "the share of ones in the samples' bits"
}

func (t *Tester) withOrder(order int) *extract.Model {
	return &extract.Model{Width: t.Width, Order: order, Lanes: t.Lanes}
}

// bestHalving weighs the table, then the table with its classes merged in
// pairs, and so on, and returns the strongest finding. describe is called for
// each that beats those before, while its table stands.
func (t *Tester) bestHalving(kind Kind, describe func(*Finding)) (best *Finding) {
	choices := bits.Len(uint(t.counts.classes)) - 1
	for ; t.counts.classes > 1; t.counts.halve() {
		if f := t.finding(kind, choices); f.evidence > 0 && (best == nil || f.evidence > best.evidence) {
			best = f
			describe(f)
		}
	}
	return best
}

// recent tries the bits of the samples before those in the state, newest and
// highest first. Unlike a correlation, it sees any function of them.
func (t *Tester) recent() *Finding {
	depth := bits.Len(uint(t.classesFor(1<<recentBits))) - 1
	if t.plain() {
		t.tallyPlainHistory()
	} else {
		t.tallyHistory(depth)
	}
	return t.bestHalving(Recent, func(f *Finding) {
		order := t.Order + (bits.Len(uint(t.counts.classes))-2)/t.Width + 1
		before := "the one"
		if order > 1 {
			before = fmt.Sprintf("the %d", order)
		}
		t.describe(f, t.withOrder(order), "each %s depends on %s before it", t.noun(), before)
	})
}

func (t *Tester) tallyHistory(depth int) {
	row := t.Lanes * t.Width
	back := make([]int, depth) // from the start of a sample to each bit of its history
	for j := range back {
		back[j] = (t.Order+1+j/t.Width)*row - j%t.Width
	}
	from, next, history := back[(depth-1)/t.Width*t.Width], 0, 0
	t.counts.tally(&t.series, from, 1<<depth, func(i int) int {
		if i >= next {
			next, history = i+t.Width, 0
			for _, distance := range back {
				history = history<<1 | t.bit(i-distance)
			}
		}
		return history
	})
}

// tallyPlainHistory is tallyHistory for plain flips, four at a time. It leaves
// out the last few.
func (t *Tester) tallyPlainHistory() {
	var windows [1 << (recentBits + 4)]int32
	for rest := t.data[:t.n/8]; len(rest) >= 2; rest = rest[1:] {
		w := binary.BigEndian.Uint16(rest)
		windows[w>>4]++
		windows[w&0xfff]++
	}
	t.counts.reset(1, 1<<recentBits)
	for window, count := range windows {
		for shift := range 4 {
			t.counts.cells[bits.Reverse8(uint8(window>>(shift+1)))][window>>shift&1] += count
		}
	}
}

// lag tries the same bit of the sample so far back.
func (t *Tester) lag(lag int) *Finding {
	t.counts.tally(&t.series, lag*t.Width, 2, func(i int) int { return t.bit(i - lag*t.Width) })
	f := t.finding(Lag, MaxLag+laneLags)
	var try *extract.Model
	if lag%t.Lanes == 0 && lag/t.Lanes > t.Order {
		if try = t.withOrder(lag / t.Lanes); try.Validate() != nil && t.Order == 0 {
			// Too far back for a state, but its neighbour in a lane of its own.
			try = &extract.Model{Width: t.Width, Order: 1, Lanes: lag}
		}
	}
	r, _ := t.counts.correlation()
	t.describe(f, try, "%ss %d apart have a correlation of %.2g", t.noun(), lag, r)
	return f
}

// position tries each sample's place in a period, or, where the contexts leave no
// room for that many classes, a run of places.
func (t *Tester) position(period int) *Finding {
	classes := t.classesFor(period)
	t.counts.tally(&t.series, 0, classes, func(i int) int { return i / t.Width % period * classes / period })
	f := t.finding(Position, MaxLag)
	try := t.Model
	for try.Lanes%period != 0 {
		try.Lanes += t.Lanes
	}
	least, most := t.counts.biasRange()
	t.describe(f, &try, "%s depends on position, from %.3f to %.3f in a period of %d", t.biasName(), least, most, period)
	return f
}

// drift tries the part of the window that a bit lies in.
func (t *Tester) drift() *Finding {
	parts := 1 << (bits.Len(uint(t.classesFor(driftParts))) - 1)
	length := t.n/parts + 1
	if t.plain() {
		t.counts.reset(1, parts)
		for part := range t.counts.cells {
			from, to := min(part*length, t.n), min((part+1)*length, t.n)
			heads := t.ones(from, to)
			t.counts.cells[part] = cell{int32(to - from - heads), int32(heads)}
		}
	} else {
		t.counts.tally(&t.series, 0, parts, func(i int) int { return i / length })
	}
	return t.bestHalving(Drift, func(f *Finding) {
		least, most := t.counts.biasRange()
		t.describe(f, nil, "%s drifts within a frame, between %.3f and %.3f", t.biasName(), least, most)
	})
}

// onlyDrift reports whether dependence on earlier samples is the mere echo of a
// slow drift, which makes all neighbours alike: the correlation at the
// strongest lag then vanishes within short parts of the window.
func (t *Tester) onlyDrift(f *Finding, lag int) bool {
	if lag == 0 {
		return false
	}
	const partSamples = 1024
	parts := t.classesFor(2*max(t.n/t.Width/partSamples, 16)) / 2
	length, back := t.n/parts+1, lag*t.Width
	t.counts.tally(&t.series, back, 2, func(i int) int { return t.bit(i - back) })
	overall, zOverall := t.counts.correlation()
	t.counts.tally(&t.series, back, 2*parts, func(i int) int { return i/length*2 + t.bit(i-back) })
	within, z := t.counts.correlation()
	// A correlation of r saves about r*r/2 nats a bit, and recentBits lags add up.
	echo := recentBits * overall * overall / math.Ln2 * float64(t.Width)
	return zOverall > screenZ && math.Abs(z) < screenZ+1 && math.Abs(within) < overall/2 && f.Excess < echo
}
