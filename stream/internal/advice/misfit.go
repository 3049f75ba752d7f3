package advice

import (
	"strings"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Hint returns what to do about a finding under a model, or "" if nothing is
// known to cover it. The layout is the model that the source gives with no flags.
func Hint(f *fit.Finding, model, layout extract.Model) string {
	switch {
	case f.Kind.IsCaptureFault():
		return Remedy(f.Kind)
	case f.Kind == fit.Drift && fit.BearsDrift(extract.VonNeumann(), model):
		return "try a shorter --frame, or a method that bears drift, such as -m prime:5"
	case f.Kind == fit.Drift:
		return "try a shorter --frame"
	case f.Try != nil:
		return "try " + strings.Join(Flags(*f.Try, layout), " ")
	}
	return ""
}
