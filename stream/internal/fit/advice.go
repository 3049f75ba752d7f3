package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// PatternShare is the share of its seeming entropy below which input is a fixed pattern.
const PatternShare = 1e-3

// Name gives a dependence, which was found in the input, its true name where it
// is the mark of a fault that no model mends. It reports whether it was.
func (f *Finding) Name(input Stretch, model extract.Model) (named bool) {
	if f.Kind > Drift {
		return true
	}
	if text := sorted(input, model); text != "" {
		f.Kind, f.Text, f.Try = Sorted, text, nil
		return true
	}
	if model == Plain {
		data := input.Aligned(8)
		if text := onlyLineEnds(data.Data[:data.Len/8]); text != "" {
			f.Kind, f.Text, f.Try = LineEnds, text, nil
			return true
		}
	}
	return false
}

// Advise completes a finding in the input under a model: it names the fault, or
// sets Try to a model that the input passes under, or to nil if there is none.
// It takes as long as a hundred tests.
func (f *Finding) Advise(input Stretch, model extract.Model, regroup bool) {
	if f.Name(input, model) || f.Kind == Drift {
		return
	}
	s := &Search{Tester: new(Tester), Given: model, Regroup: regroup, Frame: input.Aligned}
	s.Misfit = func(m extract.Model) *Finding { return s.Test(input.Aligned(m.Width), m, SearchLevel) }
	best, unexplained, _ := s.Best()
	switch {
	case s.isPattern(input.Aligned, model, best):
		f.Kind, f.Text, f.Try = Repeat, "the input is a fixed pattern, in which "+f.Text, nil
	case unexplained != nil:
		f.Try = nil
	case best != model: // otherwise the fault is too faint for a search, and its own advice stands
		f.Try = &best
	}
}

// isPattern reports whether the best model leaves next to nothing of the entropy
// that the samples seem to have under the given one.
func (t *Tester) isPattern(samples func(width int) bitpack.Bits, given, best extract.Model) bool {
	_, seeming := t.Cost(samples(given.Width), given)
	_, left := t.Cost(samples(best.Width), best)
	return left/float64(best.Width) < PatternShare*seeming/float64(given.Width)
}
