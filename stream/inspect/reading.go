package inspect

import (
	"strconv"
)

// A Reading is how samples are taken from a capture. Each field that is not
// zero stands for the option of its name in package source.
type Reading struct {
	Format                         string
	LSBFirst                       bool
	Width, Channel, Shift, LowBits int
}

// flags returns those that turn the given reading into r, and the width in any case.
func (r Reading) flags(given Reading) (flags []string) {
	if r.Format != given.Format {
		flags = append(flags, "--from", r.Format)
	}
	add := func(name string, value, unasked int) {
		if value != unasked {
			flags = append(flags, name, strconv.Itoa(value))
		}
	}
	add("--width", r.Width, 0)
	add("--channel", r.Channel, given.Channel)
	add("--shift", r.Shift, given.Shift)
	add("--low-bits", r.LowBits, given.LowBits)
	return flags
}
