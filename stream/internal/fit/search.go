package fit

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

// A Search looks for the model that suits an input.
type Search struct {
	*Tester
	// Given is the model to start from. Those tried add to its order and lanes.
	Given extract.Model
	// Regroup lets flips be taken as samples of up to [extract.MaxWidth] bits.
	Regroup bool
	// Frame returns the samples that models of a width are compared on.
	Frame func(width int) bitpack.Bits
	// Misfit returns what a model leaves unexplained in all of the input, or nil.
	Misfit func(extract.Model) *Finding

	// Grouped is set by Best to a width that codes flips clearly shorter than any order does.
	Grouped int

	// shortest is the shortest code among all models that were scored, whether or not they could serve.
	shortest costed
}

// cost returns the bits that each bit of the input takes to code. It is infinite
// for a model with too many biases for the samples, which would pass every test
// only because nothing could be seen.
func (s *Search) cost(model extract.Model) float64 {
	const (
		mostLearning = 0.2 // bits for each bit
		leastRows    = 4   // for lanes alone, whose periods were proven before they got here
	)
	frame := s.Frame(model.Width)
	if model != s.Given && seldomRecurs(frame, model) {
		return math.Inf(1)
	}
	learnt, counted := s.Cost(frame, model)
	if perBit := learnt / float64(model.Width); s.shortest.Width == 0 || perBit < s.shortest.cost {
		s.shortest = costed{model, perBit}
	}
	onlyLanes := model.Order == 0 && model.Width == s.Given.Width && frame.Len/model.Width/model.Lanes >= leastRows
	if model != s.Given && !onlyLanes && learnt-counted > mostLearning*float64(model.Width) {
		return math.Inf(1)
	}
	return learnt / float64(model.Width)
}

// entropyPerBit returns the entropy of a bit of the input, as counted under a model.
func (s *Search) entropyPerBit(model extract.Model) float64 {
	_, counted := s.Cost(s.Frame(model.Width), model)
	return counted / float64(model.Width)
}

// seldomRecurs is the quick way to see that a model has far too many biases: most
// samples have not come before in their state.
func seldomRecurs(samples bitpack.Bits, model extract.Model) bool {
	width, known := model.Width, model.Order*model.Lanes
	count := min(samples.Len, WindowBits) / width
	if model.Order == 0 || uint64(model.Lanes)<<((model.Order+1)*width) <= maxCells {
		return false
	}
	// A bit for each hash undercounts a little, which only leaves the choice to the full cost.
	const hashBits = 23
	seen, distinct := make([]uint64, 1<<hashBits/64), 0
	values, pasts := make([]uint16, count), make([]uint64, model.Lanes)
	kernel.Unpack(values, samples.Data, width)
	pathBits := (model.Order + 1) * width & 63
	lane := -1
	for i, value := range values {
		lane++
		if lane == len(pasts) {
			lane = 0
		}
		pasts[lane] = pasts[lane]<<(width&63) | uint64(value)
		if i < known {
			continue
		}
		key := uint64(lane)<<pathBits | pasts[lane]&(1<<pathBits-1)
		hash := key * 0x9e3779b97f4a7c15 >> (64 - hashBits)
		distinct += int(^seen[hash/64] >> (hash % 64) & 1)
		seen[hash/64] |= 1 << (hash % 64)
	}
	return 2*distinct > count
}

// A costed is a model with the length of its code, in bits for each bit of the input.
type costed struct {
	extract.Model
	cost float64
}

func cheaper(a, b costed) costed {
	if b.cost < a.cost {
		return b
	}
	return a
}

// bestOrder returns the model at the order that codes the input shortest. It
// gives up after so many orders that are no better.
func (s *Search) bestOrder(model extract.Model, patience int) costed {
	best := costed{model, s.cost(model)}
	last := best
	for !math.IsInf(last.cost, 1) && last.Order < best.Order+patience {
		last.Order++
		if last.Validate() != nil {
			break
		}
		last.cost = s.cost(last.Model)
		best = cheaper(best, last)
	}
	return best
}

// bestWidth returns the best model whose samples are several flips each, and the
// width that is best with no order, which is that of the source's own samples.
func (s *Search) bestWidth() (best costed, own int) {
	// Only the narrow widths are quick to try with an order.
	const mostNarrow = 4
	best = costed{s.Given, math.Inf(1)}
	unordered := best
	for width := 2; width <= extract.MaxWidth; width++ {
		lanes := s.Given.Lanes
		if lanes > 1 && lanes%width != 0 {
			continue
		}
		model := extract.Model{Width: width, Lanes: max(lanes/width, 1)}
		unordered = cheaper(unordered, costed{model, s.cost(model)})
		if width <= mostNarrow {
			best = cheaper(best, s.bestOrder(model, 1))
		}
	}
	if unordered.Width > mostNarrow {
		best = cheaper(best, s.bestOrder(unordered.Model, 1))
	}
	return best, unordered.Width
}

// bestLanes returns the best model whose lanes are one of the periods, one that
// shows under the given model, or its strongest lag.
func (s *Search) bestLanes(periods []int) costed {
	lanes := slices.Concat(periods, s.Periods(s.Frame(s.Given.Width), s.Given, SearchAlpha))
	if lag, _ := s.lags.strongest(&s.series, true); lag > recentBits {
		// A sample so far back is the one before it in a lane of its own.
		lanes = append(lanes, lag)
	}
	best := costed{s.Given, math.Inf(1)}
	for i, n := range lanes {
		if !slices.Contains(lanes[:i], n) && n%s.Given.Lanes == 0 && n <= extract.MaxLanes {
			best = cheaper(best, s.bestOrder(extract.Model{Width: s.Given.Width, Lanes: n}, patience))
		}
	}
	return best
}

// Best returns the model that suits the input, what that leaves unexplained, and
// the periods that the bias has apart from its order.
//
// It tries an order, lanes and a width in turn. Each starts from the shortest
// code, which pays for every bias that a model must learn, and then follows the
// findings' own advice for as long as that costs little.
func (s *Search) Best() (model extract.Model, unexplained *Finding, periods []int) {
	const leastGroup = 1 << 10 // flips, below which any width could win by chance
	s.Thorough = true
	first := s.Frame(s.Given.Width)
	ordered := s.bestOrder(s.Given, patience)
	periods = s.Periods(first, ordered.Model, SearchAlpha)

	rivals := []costed{s.bestLanes(periods)}
	if s.Regroup && s.Given.Width == 1 && first.Len >= leastGroup {
		grouped, own := s.bestWidth()
		rivals = append(rivals, grouped)
		if allowance*grouped.cost < ordered.cost {
			s.Grouped = own
		}
	}
	best := s.follow(ordered)
	for _, rival := range rivals {
		mayExplainMore := best.unexplained != nil && rival.cost < ordered.cost
		if rival.cost >= best.cost && !mayExplainMore {
			continue
		}
		if other := s.follow(rival); other.beats(best) {
			best = other
		}
	}
	return best.Model, best.unexplained, periods
}

// Ordered returns the given model at the order that codes the input shortest, and
// the bits that a sample then takes. It tests nothing, and so is quick.
func (s *Search) Ordered() (model extract.Model, bits float64) {
	best := s.bestOrder(s.Given, 1)
	return best.Model, best.cost * float64(best.Width)
}

// Follow returns the model that the findings lead to from another, and what it leaves unexplained.
func (s *Search) Follow(from extract.Model) (model extract.Model, unexplained *Finding) {
	best := s.follow(costed{from, s.cost(from)})
	return best.Model, best.unexplained
}

// patience is how many orders in a row may be no better, where the search is thorough.
const patience = 3

// allowance is how much longer a model's code may be, if it explains more.
const allowance = 1.02

// A tested is a model with what it leaves unexplained.
type tested struct {
	costed
	unexplained *Finding
}

// beats prefers a model that fits, unless its code is clearly longer.
func (a tested) beats(b tested) bool {
	switch {
	case a.unexplained == nil && b.unexplained != nil:
		return a.cost <= allowance*b.cost
	case a.unexplained != nil && b.unexplained == nil:
		return allowance*a.cost < b.cost
	}
	return a.cost < b.cost
}

// misfit returns what the tests find under a model, or else that a rival's code is
// shorter than its best fit. A high order can imitate wide samples and pass every test.
func (s *Search) misfit(model extract.Model) *Finding {
	const scored = 1 << 10 // is more than the models that a search tries
	if f := s.Misfit(model); f != nil || s.shortest.Width == 0 {
		return f
	}
	frame, rival := s.Frame(model.Width), s.shortest
	frame.Len = min(frame.Len, WindowBits)
	code := &predict.Prediction{
		Text: fmt.Sprintf("a model of width %d, order %d and %d lanes does better", rival.Width, rival.Order, rival.Lanes),
		// The two frames may differ by a sample at either end.
		Bits: rival.cost*float64(frame.Len) + 2*extract.MaxWidth,
	}
	return s.Refute(Rivalry{Prediction: code, Samples: frame, Model: model, AllowsDrift: true}, SearchAlpha/scored)
}

// follow takes the advice of a model's findings.
func (s *Search) follow(start costed) tested {
	const steps = 6
	best := tested{start, s.misfit(start.Model)}
	f := best.unexplained
	for range steps {
		if f == nil || f.Try == nil {
			break
		}
		next := costed{*f.Try, s.cost(*f.Try)}
		if next.cost > allowance*best.cost {
			break
		}
		f = s.misfit(next.Model)
		if f == nil || next.cost < best.cost || f.Excess < best.unexplained.Excess {
			best = tested{next, f}
		}
	}
	return best
}
