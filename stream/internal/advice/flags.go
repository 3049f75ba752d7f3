package advice

import (
	"slices"
	"strconv"

	"github.com/fairbits/fairbits/extract"
)

// Flags returns the command's flags that ask for a model. They leave out only what
// all the others have too, which are the input's own layout and any model in use.
func Flags(model extract.Model, others ...extract.Model) (flags []string) {
	add := func(name string, field func(extract.Model) int) {
		differs := func(other extract.Model) bool { return field(other) != field(model) }
		if slices.ContainsFunc(others, differs) {
			flags = append(flags, name, strconv.Itoa(field(model)))
		}
	}
	add("--width", func(m extract.Model) int { return m.Width })
	add("--order", func(m extract.Model) int { return m.Order })
	add("--lanes", func(m extract.Model) int { return m.Lanes })
	return flags
}
