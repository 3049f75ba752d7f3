package inspect

import (
	"math"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/fit"
	"github.com/fairbits/fairbits/stream"
)

const (
	// level is the chance of a false finding in one test. It is no stricter than
	// that of a stream's check, so whatever that warns of is found here too.
	level = 1e-8
	// maxShownOrder is where entropy by order stops, if the samples last that long.
	maxShownOrder = 8
)

// A search tries models on a capture, a frame at a time, as extraction would.
type search struct {
	Capture
	tester  fit.Tester
	periods []int
}

// frames returns those of the capture that a stream's check would look at.
func frames(samples bitpack.Bits, width int) (all []bitpack.Bits) {
	size := stream.DefaultFrame * width
	for _, frame := range []int{0, 1, 4} {
		if from := frame * size; from < samples.Len {
			all = append(all, bitpack.Bits{Data: samples.Data[from/8:], Len: min(size, samples.Len-from)})
		}
	}
	return all
}

func (s *search) firstFrame(width int) bitpack.Bits { return frames(s.Samples, width)[0] }

// worst returns the largest finding in any frame, or nil.
func (s *search) worst(model extract.Model, steady bool) (worst *fit.Finding) {
	for _, frame := range frames(s.Samples, model.Width) {
		test := s.tester.Test
		if steady {
			test = s.tester.Drift
		}
		f := test(frame, model, level)
		if f != nil && (worst == nil || f.Excess > worst.Excess) {
			worst = f
		}
	}
	return worst
}

func (s *search) misfit(model extract.Model) *fit.Finding { return s.worst(model, false) }
func (s *search) drift(model extract.Model) *fit.Finding  { return s.worst(model, true) }

// perSample converts bits for each of a model's samples to bits for each of the capture's.
func (s *search) perSample(bits float64, model extract.Model) float64 {
	return bits * float64(s.Layout.Width) / float64(model.Width)
}

// cost is infinite for a model with too many biases for the samples, which would
// pass every test only because nothing could be seen.
func (s *search) cost(model extract.Model) float64 {
	learnt, counted := s.tester.Cost(s.firstFrame(model.Width), model)
	if model != s.Layout && learnt-counted > 0.2*float64(model.Width) {
		return math.Inf(1)
	}
	return s.perSample(learnt, model)
}

func (s *search) entropy(model extract.Model) float64 {
	_, counted := s.tester.Cost(s.Samples, model)
	return s.perSample(counted, model)
}

// entropyByOrder stops where states are too many for the samples, since counts
// then make any source look predictable.
func (s *search) entropyByOrder() (entropies []float64) {
	const tolerated = 0.02 // the share of the cost that may go to learning
	for model := s.Layout; model.Order <= maxShownOrder && model.Validate() == nil; model.Order++ {
		learnt, counted := s.tester.Cost(s.Samples, model)
		if model.Order > 0 && learnt-counted > tolerated*float64(model.Width) {
			break
		}
		entropies = append(entropies, counted)
	}
	return entropies
}

// bestOrder returns the model at the order that codes the capture shortest.
func (s *search) bestOrder(model extract.Model) (best extract.Model, least float64) {
	const patience = 3
	best, least = model, s.cost(model)
	for model.Order++; model.Order <= best.Order+patience && model.Validate() == nil; model.Order++ {
		if cost := s.cost(model); cost < least {
			best, least = model, cost
		}
	}
	return best, least
}

// bestModel returns the model that suits the capture, and what it leaves unexplained.
//
// It starts from the shortest code, which pays for every bias that a model must
// learn. Then it follows the check's own advice, for as long as that costs little.
func (s *search) bestModel() (extract.Model, *fit.Finding) {
	best, least := s.bestOrder(s.Layout)
	first := s.firstFrame(s.Layout.Width)
	s.periods = s.tester.Periods(first, best, level)

	var others []extract.Model
	for _, period := range slices.Concat(s.periods, s.tester.Periods(first, s.Layout, level)) {
		others = append(others, extract.Model{Width: s.Layout.Width, Lanes: period})
	}
	if s.MayGroup && s.Samples.Len >= 1<<10 {
		others = append(others, extract.Model{Width: 8, Lanes: 1}, extract.Model{Width: 16, Lanes: 1})
	}
	for i, other := range others {
		if slices.Contains(others[:i], other) || other.Lanes%s.Layout.Lanes != 0 {
			continue
		}
		if model, cost := s.bestOrder(other); cost < least {
			best, least = model, cost
		}
	}

	misfit := s.misfit(best)
	const steps, allowance = 6, 1.02
	for f, step := misfit, 0; f != nil && f.Try != nil && step < steps; step++ {
		model := *f.Try
		cost := s.cost(model)
		if cost > allowance*least {
			break
		}
		if f = s.misfit(model); f == nil || cost < least || f.Excess < misfit.Excess {
			best, misfit, least = model, f, min(least, cost)
		}
	}
	return best, misfit
}
