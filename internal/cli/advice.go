package cli

import (
	"fmt"
	"strings"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/inspect"
	"github.com/fairbits/fairbits/stream"
)

// advise says what to try about a misfit.
func advise(m *stream.MisfitError, in *input) string {
	look := "fairbits inspect"
	if in.name != stdinName {
		look += " " + shellWord(in.name)
	}
	switch width, lanes := in.Layout(); {
	case m.Try != nil:
		return fmt.Sprintf("try %s, or ask: %s", strings.Join(inspect.Flags(*m.Try, extract.Model{Width: width, Lanes: lanes}), " "), look)
	case m.Drift:
		return "try a shorter --frame, or a method that bears drift, such as -m prime:5"
	}
	return "no model is known to cover that; ask: " + look
}
