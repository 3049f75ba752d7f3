package extract

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A stateSplitter finds the exits of every state of a Markov chain of flips, in
// time that is linear in the order; a splitter's is quadratic.
//
// A context is a string of k flips. For each, the stateSplitter holds two planes
// over the places where it occurs: the flips before it and the flips after it.
// Dividing "after" by "before" gives what follows the two contexts that are
// longer by an earlier flip. Dividing "before" by "after" gives what precedes the
// two that are longer by a later one. So each k takes two divisions of the input.
type stateSplitter struct {
	tier  kernel.Tier
	visit func(bitpack.Bits) // gets every sequence of two flips or more

	levels    [2]contextLevel // for the even and the odd k
	collector collector
}

// A contextLevel holds the planes of all contexts of one length.
type contextLevel struct {
	contexts []context // in ascending order, the oldest flip highest
	planes   []byte    // four areas: for the zeros and the ones of either division
}

// A context has n flips in each of two planes, which start at these bytes.
type context struct{ before, after, n int32 }

const (
	// The state splitter visits every context, even one that never occurs, so it
	// needs this many flips for each state to repay that.
	minFlipsPerState = 16
	maxLinearOrder   = 16
	maxLinearFlips   = 1 << 30 // so that a context's fields fit
)

// splitsLinearly reports whether a stateSplitter serves a lane of n samples.
func (m Model) splitsLinearly(n int) bool {
	return m.Width == 1 && m.Order >= 1 && m.Order <= maxLinearOrder && n>>m.Order >= minFlipsPerState && n <= maxLinearFlips
}

// split visits the exits of the states of n flips, less those that the path fixes.
func (s *stateSplitter) split(flips []byte, n, order int) {
	level := &s.levels[0]
	if divisions := 2*order - 2; divisions > s.tier.QuickDivisions() {
		s.collector.collect(level, flips, n, order)
	} else {
		level = s.lengthen(flips, n, order)
	}
	final := int(kernel.Peek(flips, n-order) >> (64 - order))
	for state, exits := range level.contexts {
		if state != final {
			exits.n--
		}
		if exits.n >= 2 {
			s.visit(bitpack.Bits{Data: level.planes[exits.after:], Len: int(exits.n)})
		}
	}
}

// lengthen goes from the empty context to the states, and returns their level.
func (s *stateSplitter) lengthen(flips []byte, n, order int) *contextLevel {
	// Each plane in an area is rounded up to a whole byte.
	area := int32(kernel.Bytes(n) + 1<<order + kernel.SplitSlack)
	for i := range s.levels {
		s.levels[i].planes = sized(s.levels[i].planes, 4*int(area))
	}
	// The empty context occurs between any two flips.
	level := &s.levels[0]
	level.contexts = append(level.contexts[:0], context{before: 0, after: area, n: int32(n - 1)})
	copy(level.planes, flips[:kernel.Bytes(n)])
	s.tier.Copy(level.planes[area:], 0, flips, 1, n-1)

	for k := 1; k <= order; k++ {
		shorter := level
		level = &s.levels[k%2]
		level.contexts = sized(level.contexts, 1<<k)
		s.findAfter(level, shorter, area)
		if k == order {
			break
		}
		if k == 1 {
			s.findBeforeFlips(level, flips[0]>>7, area)
		} else {
			s.findBefore(level, shorter, area)
		}
		// Nothing precedes the first context of the input, so the flip after it has
		// no partner. The flip before the last context has none either, but it comes
		// last in its plane, where n leaves it out.
		first := &level.contexts[kernel.Peek(flips, 0)>>(64-k)]
		first.n--
		s.tier.Copy(level.planes[first.after:], 0, level.planes[first.after:], 1, int(first.n))
	}
	return level
}

// findAfter sets n and after of each context, from the context that lacks its first flip.
func (s *stateSplitter) findAfter(level, shorter *contextLevel, area int32) {
	zerosAt, onesAt := int32(0), area
	withZero, withOne := level.contexts, level.contexts[len(shorter.contexts):]
	for i, c := range shorter.contexts {
		ones := s.divide(level.planes, zerosAt, onesAt, shorter.planes, c.after, c.before, c.n)
		withZero[i], withOne[i] = context{after: zerosAt, n: c.n - ones}, context{after: onesAt, n: ones}
		zerosAt, onesAt = zerosAt+(c.n-ones+7)>>3, onesAt+(ones+7)>>3
	}
}

// findBefore sets before of each context, from the context that lacks its last flip.
func (s *stateSplitter) findBefore(level, shorter *contextLevel, area int32) {
	zerosAt, onesAt := 2*area, 3*area
	for i, c := range shorter.contexts {
		ones := s.divide(level.planes, zerosAt, onesAt, shorter.planes, c.before, c.after, c.n)
		level.contexts[2*i].before, level.contexts[2*i+1].before = zerosAt, onesAt
		zerosAt, onesAt = zerosAt+(c.n-ones+7)>>3, onesAt+(ones+7)>>3
	}
}

// findBeforeFlips is findBefore for the contexts of one flip, which need no
// division: a run of one value starts wherever the last run of it has ended.
func (s *stateSplitter) findBeforeFlips(level *contextLevel, first byte, area int32) {
	for flip := range byte(2) {
		c, lead := &level.contexts[flip], int(flip^first)
		c.before = c.after + 2*area
		level.planes[c.before] = first << 7
		s.tier.Copy(level.planes[c.before:], lead, level.planes[c.after:], 0, int(c.n))
	}
}

func (s *stateSplitter) divide(dst []byte, zeros, ones int32, src []byte, data, mask, n int32) int32 {
	if n == 0 {
		return 0
	}
	return int32(s.tier.Divide(dst[zeros:], dst[ones:], src[data:], src[mask:], int(n)))
}
