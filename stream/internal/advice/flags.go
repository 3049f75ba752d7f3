package advice

import (
	"strconv"

	"github.com/fairbits/fairbits/extract"
)

// Flags returns the command's flags that ask for a model, where the input gives another.
func Flags(model, given extract.Model) (flags []string) {
	add := func(name string, value, unasked int) {
		if value != unasked {
			flags = append(flags, name, strconv.Itoa(value))
		}
	}
	add("--width", model.Width, given.Width)
	add("--order", model.Order, 0)
	add("--lanes", model.Lanes, given.Lanes)
	return flags
}
