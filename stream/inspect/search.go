package inspect

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

const (
	// mostChannels is the number of lanes up to which each is tried alone.
	mostChannels = 8
	// mostDropped is how many of the lowest bits that vary may be left out, as a converter's can be faulty.
	mostDropped = 2
	// mostOrder keeps the states of a part few. With many, and many parts to try, one
	// would pass only because its tests have too little to go by.
	mostOrder = 2
	// worthFlags is how much more a route must yield than one that is already found.
	worthFlags = 1.05
)

// newSearch compares models on one stretch, and tests them on so many threads. It must be released.
func (c *capture) newSearch(example fit.Stretch, threads int) *fit.Search {
	misfit := func(model extract.Model) *fit.Finding { return c.misfit(model, threads) }
	return &fit.Search{Tester: fit.Borrow(), Given: c.layout, Regroup: c.mayRegroup, Frame: example.Aligned, Misfit: misfit}
}

// wholeSamples returns the readings of flips as samples for which there is
// evidence: a width that codes them short, or a likeness of bytes or of their pairs.
// Without that, a bit range would only thin out the flips until no test could see their fault.
func (c *capture) wholeSamples(grouped int, lags []Lag) (readings []*capture) {
	if !c.mayRegroup {
		return []*capture{c}
	}
	widths := []int{grouped}
	if len(lags) > 0 && lags[0].Lag%8 == 0 && lags[0].Lag <= 32 {
		widths = append(widths, min(lags[0].Lag, 16))
	}
	for _, width := range slices.Compact(widths) {
		switch {
		case width == 16 && c.format == "packed" && !c.reading.LSBFirst:
			readings = append(readings, likelyByteOrders(c.littleEndian(), c.grouped(width))...)
		case width > 1:
			readings = append(readings, c.grouped(width))
		}
	}
	return readings
}

// likelyByteOrders returns both readings of 16-bit words, unless a signal tells which is right.
// In the other, the noise of the low byte lies on top, and only hides that signal from the tests.
func likelyByteOrders(a, b *capture) []*capture {
	const noiseRatio = 8
	isClearer := func(own, other *predict.Signal) bool {
		return own != nil && (other == nil || noiseRatio*own.Noise < other.Noise)
	}
	switch {
	case isClearer(a.signal(), b.signal()):
		return []*capture{a}
	case isClearer(b.signal(), a.signal()):
		return []*capture{b}
	}
	return []*capture{a, b}
}

// A part is a bit range of a reading, which is only cut out when its turn comes.
type part struct {
	of           *capture
	shift, width int
	whole        bool // the range has all the bits that vary, from the lowest bit on
}

// most returns a bound on the yield.
func (p part) most() float64 { return float64(p.width) / p.of.spent }

// parts returns the bit ranges of the readings and of their channels, the widest first.
func parts(readings []*capture) (all []part) {
	for _, c := range readings {
		if c.layout.Lanes > 1 && c.layout.Lanes <= mostChannels {
			for number := range c.layout.Lanes {
				all = append(all, c.channel(number+1).ranges()...)
			}
		}
		all = append(all, c.ranges()...)
	}
	slices.SortStableFunc(all, func(a, b part) int { return cmp.Or(cmp.Compare(b.most(), a.most()), a.shift-b.shift) })
	return all
}

func (c *capture) ranges() (all []part) {
	from, to := c.varying()
	for shift := from; shift < min(to, from+mostDropped+1); shift++ {
		for width := 1; shift+width <= to; width++ {
			all = append(all, part{c, shift, width, shift == 0 && width == to})
		}
	}
	return all
}

func (p part) cut() *capture {
	if p.whole {
		return p.of
	}
	return p.of.bitRange(p.shift, p.width)
}

// findModel looks for a low order under which the reading fits, and could yield more
// than toBeat. It returns that bound on the yield, or 0 if there is no such order.
func (r *route) findModel(toBeat float64) (most float64) {
	search := r.newSearch(r.stretches[0], 1)
	defer search.Release()
	search.Misfit = func(model extract.Model) *fit.Finding {
		f := r.misfit(model, 1)
		if f != nil && f.Try != nil && f.Try.Order > mostOrder {
			f.Try = nil
		}
		return f
	}
	start, bits := search.Ordered()
	r.model, most = start, bits/r.spent
	if start.Order > mostOrder || most <= toBeat || r.leaksSignal() || r.isSmooth(start) {
		return 0
	}
	r.model, r.unexplained = search.Follow(start)
	if r.unexplained != nil {
		return 0
	}
	return most
}

// A trial is the exact and vetted route through a part. Without one it is the zero value.
type trial struct {
	route
	yield float64
	// merit is the least of the yield and the bounds on it. A part is passed over if any of them is too low.
	merit float64
}

// try gives up as soon as the merit cannot be above toBeat, which changes nothing else.
func (p part) try(toBeat float64, tried *capture) trial {
	if p.most() <= toBeat {
		return trial{}
	}
	r := route{capture: p.cut()}
	if r.capture == tried {
		return trial{}
	}
	most := r.findModel(toBeat)
	if most <= toBeat {
		return trial{}
	}
	r.drift = r.capture.drift(r.model)
	if !r.exact() {
		return trial{}
	}
	yield := r.yield(extract.Cascade())
	if yield <= toBeat || r.vet() != nil {
		return trial{}
	}
	return trial{route: r, yield: yield, merit: min(p.most(), most, yield)}
}

// bestRoute returns the exact and vetted route that yields most among the parts of
// some readings, unless none does clearly better than the route to beat.
//
// A part may be tried before an earlier one has raised the bar. That only costs time,
// since each trial is held to the bar as it stands when its turn comes.
func bestRoute(best route, readings []*capture, steps *progress) route {
	var toBeat atomic.Pointer[float64]
	toBeat.Store(new(0.0))
	if best.exact() {
		toBeat.Store(new(worthFlags * best.yield(extract.Cascade())))
	}
	tried, all := best.capture, parts(readings)
	steps.expect(len(all))
	try := func(i int) trial { return all[i].try(*toBeat.Load(), tried) }
	inOrder(allThreads(), len(all), try, func(_ int, t trial) bool {
		if t.merit > *toBeat.Load() {
			best = t.route
			toBeat.Store(new(worthFlags * t.yield))
		}
		steps.advance(1)
		return true
	})
	return best
}
