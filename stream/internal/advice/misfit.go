package advice

import (
	"strings"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Hint returns what to do about a finding under a model, or "" if nothing has been
// tried that covers it. The layout is the model that the source gives with no flags.
func Hint(f *fit.Finding, model, layout extract.Model) string {
	switch {
	case f.Kind.IsCaptureFault():
		return Remedy(f.Kind)
	case f.TryMethod != nil:
		return "try -m " + f.TryMethod.Name() + ", which bears drift"
	case f.Try != nil:
		return "try " + strings.Join(Flags(*f.Try, layout, model), " ")
	}
	return ""
}
