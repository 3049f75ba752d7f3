package fit

import "github.com/fairbits/fairbits/extract"

// patternShare is the share of its seeming entropy below which input is a fixed pattern.
const patternShare = 1e-3

// IsPattern reports input in which a model leaves next to nothing of the entropy
// that the samples seem to have.
func IsPattern(left, seeming float64) bool { return left < patternShare*seeming }

// Name gives a dependence, which was found in the input, its true name where it
// is the mark of a fault of the capture. It reports whether it was.
func (f *Finding) Name(input Stretch, model extract.Model) (named bool) {
	if f.Kind.IsCaptureFault() {
		return true
	}
	if text := sorted(input, model); text != "" {
		f.blameCapture(Sorted, text)
		return true
	}
	if model == Plain {
		data := input.Aligned(8)
		if text := onlyLineEnds(data.Data[:data.Len/8]); text != "" {
			f.blameCapture(LineEnds, text)
			return true
		}
	}
	return false
}

// blameCapture turns a finding into a fault of the capture, which no model covers.
func (f *Finding) blameCapture(kind Kind, text string) {
	f.Kind = kind
	f.Text = text
	f.Try = nil
}

// Advise completes a finding in the input under a model: it names the fault, or
// sets Try to a model that the input passes under, or to nil if there is none.
// It takes as long as a hundred tests.
func (f *Finding) Advise(input Stretch, model extract.Model, regroup bool) {
	if f.Name(input, model) || f.Kind == Drift {
		return
	}
	s := &Search{Tester: new(Tester), Given: model, Regroup: regroup, Frame: input.Aligned}
	s.Misfit = func(m extract.Model) *Finding { return s.Test(input.Aligned(m.Width), m, SearchAlpha) }
	best, unexplained, _ := s.Best()
	switch {
	case IsPattern(s.entropyPerBit(best), s.entropyPerBit(model)):
		f.blameCapture(Repeat, "the input is a fixed pattern, in which "+f.Text)
	case unexplained != nil:
		f.Try = nil
	case best != model: // otherwise the fault is too faint for a search, and its own advice stands
		f.Try = &best
	}
}
