package fit

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
)

// driftParts is the most parts that a frame is cut into.
const driftParts = 128

// finding weighs the table of counts, which was one of so many choices.
func (t *Tester) finding(kind Kind, choices int) *Finding {
	evidence, saved := t.counts.weigh(&t.series)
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

func (t *Tester) noun() string { return phrase.Noun(t.Width) }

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
// each that beats those before, while its table stands. The table is one of so
// many, of which the largest has most classes.
func (t *Tester) bestHalving(kind Kind, tables, most int, describe func(*Finding)) (best *Finding) {
	choices := tables * log2(most)
	for ; t.counts.classes > 1; t.counts.halve() {
		if f := t.finding(kind, choices); f.evidence > 0 && (best == nil || f.evidence > best.evidence) {
			best = f
			describe(f)
		}
	}
	return best
}

// choicesAround is the price of a lag or period. Those up to MaxLag share half of
// the level, and the many up to most share the rest.
func choicesAround(samples, most int) int {
	if samples <= MaxLag {
		return 2 * MaxLag
	}
	return 2 * most
}

// lag tries the same bit of the sample so far back.
func (t *Tester) lag(lag int) *Finding {
	t.counts.tally(&t.series, lag*t.Width, 2, func(i int) int { return t.bit(i - lag*t.Width) })
	f := t.finding(Lag, choicesAround(lag, WindowBits))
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
	classes, sizes := t.classesFor(period)
	t.counts.tally(&t.series, 0, classes, func(i int) int { return int(int64(i/t.Width%period) * int64(classes) / int64(period)) })
	f := t.finding(Position, sizes*choicesAround(period, extract.MaxLanes))
	try := t.Model
	try.Lanes = int(min(int64(t.Lanes/gcd(t.Lanes, period))*int64(period), extract.MaxLanes+1))
	least, most := t.counts.biasRange()
	t.describe(f, &try, "%s depends on position, from %.3f to %.3f in a period of %d", t.biasName(), least, most, period)
	return f
}

// drift tries the part of the window that a bit lies in.
func (t *Tester) drift() *Finding {
	parts, sizes := t.classesFor(driftParts)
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
	return t.bestHalving(Drift, sizes, driftParts, func(f *Finding) {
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
	classes, _ := t.classesFor(2 * max(t.n/t.Width/partSamples, 16))
	parts := classes / 2
	length, back := t.n/parts+1, lag*t.Width
	t.counts.tally(&t.series, back, 2, func(i int) int { return t.bit(i - back) })
	overall, zOverall := t.counts.correlation()
	t.counts.tally(&t.series, back, 2*parts, func(i int) int { return i/length*2 + t.bit(i-back) })
	within, z := t.counts.correlation()
	// A correlation of r saves about r*r/2 nats a bit, and recentBits lags add up.
	echo := recentBits * overall * overall / math.Ln2 * float64(t.Width)
	return zOverall > screenZ && math.Abs(z) < screenZ+1 && math.Abs(within) < overall/2 && f.Excess < echo
}
