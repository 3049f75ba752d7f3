package fit

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// choicesOfLag is the price of a lag or period. Those up to MaxLag share half of
// alpha, and the many up to most share the rest.
func choicesOfLag(samples, most int) int {
	if samples <= MaxLag {
		return 2 * MaxLag
	}
	return 2 * most
}

// lag tries the same bit of the sample so far back.
func (t *Tester) lag(lag int) *Finding {
	t.countLag(lag, 1)
	f := t.finding(Lag, choicesOfLag(lag, WindowBits))
	var try *extract.Model
	if lag%t.Lanes == 0 && lag/t.Lanes > t.Order {
		try = t.withOrder(lag / t.Lanes)
		if try.Validate() != nil && t.Order == 0 {
			// Too far back for a state, but its neighbour in a lane of its own.
			try = &extract.Model{Width: t.Width, Order: 1, Lanes: lag}
		}
	}
	r, _ := t.counts.correlation()
	t.describe(f, try, "%ss %d apart have a correlation of %.2g", t.noun(), lag, r)
	return f
}

// countLag counts the bits by which of so many parts of the window they lie in, and within that by the same bit so many samples back.
func (t *Tester) countLag(lag, parts int) {
	t.counts.resetFor(&t.series, 2*parts)
	length := t.samples()/parts + 1
	for part := range parts {
		from, to := max(part*length, lag), min((part+1)*length, t.samples())
		switch {
		case from >= to:
		case t.plain():
			t.countPlainLag(t.counts.cells[2*part:], lag, from, to)
		default:
			t.addLag(t.counts.rows[2*part:], lag, from, to)
		}
	}
}

// addLag counts a range of samples, each from its leaf up, in the first two classes of some rows.
func (t *Tester) addLag(rows []cell, lag, from, to int) {
	t.number()
	classes, parents, earlier := t.counts.classes, t.parents, t.values[from-lag:]
	for i, at := range t.leaves[from:to] {
		for value := earlier[i]; at.row() != noContext; value >>= 1 {
			rows[at.row()*classes+int(value&1)][at.bit()]++
			at = parents[at.row()]
		}
	}
}

// countPlainLag fills the first two cells from a range of flips, a word at a time.
func (t *Tester) countPlainLag(cells []cell, lag, from, to int) {
	both := 0
	for at := from; at < to; at += 64 {
		both += bits.OnesCount64(kernel.Peek(t.data, at) & kernel.Peek(t.data, at-lag) & kernel.Top(min(to-at, 64)))
	}
	later, earlier := t.ones(from, to), t.ones(from-lag, to-lag)
	cells[0] = cell{int32(to - from - earlier - later + both), int32(later - both)}
	cells[1] = cell{int32(earlier - both), int32(both)}
}

// position tries each sample's place in a period, or, where the contexts leave no
// room for that many classes, a run of places.
func (t *Tester) position(period int) *Finding {
	classes, sizes := t.classesFor(period)
	t.classes = sized(t.classes, t.samples())
	for place := range min(period, len(t.classes)) {
		t.classes[place] = uint16(int64(place) * int64(classes) / int64(period))
	}
	for done := period; done < len(t.classes); done *= 2 {
		copy(t.classes[done:], t.classes[:done])
	}
	t.countPlaces(classes)
	f := t.finding(Position, sizes*choicesOfLag(period, extract.MaxLanes))
	try := t.Model
	commonMultiple := int64(t.Lanes/gcd(t.Lanes, period)) * int64(period)
	try.Lanes = int(min(commonMultiple, extract.MaxLanes+1)) // too many are no model to try
	least, most := t.counts.biasRange()
	t.describe(f, &try, "%s depends on position, from %.3f to %.3f in a period of %d", t.biasName(), least, most, period)
	return f
}

// countPlaces counts the samples by t.classes. Plain flips need no numbering for that.
func (t *Tester) countPlaces(classes int) {
	if !t.plain() {
		countSamples(&t.counts, &t.series, classes, t.classes)
		return
	}
	t.counts.reset(1, classes)
	cells, data := t.counts.cells, t.data
	for i, class := range t.classes {
		cells[class][data[i>>3]>>(^i&7)&1]++
	}
}

// couldBeLanes reports a period that a model could have as lanes, and that this one does not cover.
func (s *series) couldBeLanes(period int) bool {
	return period > 0 && period <= extract.MaxLanes && s.Lanes%period != 0
}

// Periods returns up to three periods in which the bias depends on position,
// beyond what the model covers, strongest first. One that shares a factor with
// a stronger one is left out as its echo.
func (t *Tester) Periods(samples bitpack.Bits, model extract.Model, alpha float64) (found []int) {
	t.load(samples, model)
	scored := t.lags.periods(t.lags.score(&t.series, true))
	slices.SortStableFunc(scored, func(a, b scoredLag) int { return cmp.Compare(b.score, a.score) })
	if far := t.lags.far(&t.series, true); t.couldBeLanes(far) {
		// Any long pattern holds short periods by chance, so it goes first.
		scored = slices.Insert(scored, 0, scoredLag{far, math.Inf(1)})
	}
	const tries, most = 12, 3
	for _, p := range scored[:min(tries, len(scored))] {
		related := slices.ContainsFunc(found, func(q int) bool { return gcd(p.samples, q) > 1 })
		if p.score > screenZ && !related && len(found) < most && t.position(p.samples).ifProven(alpha) != nil {
			found = append(found, p.samples)
		}
	}
	return found
}

// PeriodicGuess looks for a period longer than least in which the bias depends on
// position. It returns that, or 0, and the min-entropy of a sample to someone who
// knows the likelier value of each bit at each place.
func (t *Tester) PeriodicGuess(samples bitpack.Bits, width, least int) (period int, minEntropy float64) {
	model := extract.Model{Width: width, Lanes: 1}
	periods := t.Periods(samples, model, SearchAlpha)
	if len(periods) == 0 || slices.Max(periods) <= least {
		return 0, 0
	}
	// Each bit of a sample is a lane, as whole samples would be too many to count.
	period = slices.Max(periods)
	t.load(samples, extract.Model{Width: 1, Lanes: period * width})
	t.counts.countContexts(&t.series)
	for _, c := range t.counts.cells {
		minEntropy += c.total() * math.Log2(c.total()/float64(max(c[0], c[1])))
	}
	return period, minEntropy * float64(width) / float64(t.n)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
