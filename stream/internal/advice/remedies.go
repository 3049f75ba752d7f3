package advice

import (
	"strings"

	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A remedy is what to do about a fault of the capture. Its aside stands between
// the two parts, where there is room for it.
type remedy struct{ first, aside, last string }

var remedies = map[fit.Kind]remedy{
	fit.Repeat: {
		first: "check the device and the program that saved its output",
		aside: ", which may send a buffer twice",
		last:  ", and capture again",
	},
	fit.LineEnds: {
		first: "capture again with no text mode on the way: open files as binary, and make a port raw with stty raw",
		aside: ", or name the port itself: fairbits extract --from packed PORT",
	},
	fit.Sorted: {first: "give the samples in the order in which they came"},
}

// Remedy returns what to do about a fault of the capture, as a hint. It is "" for other kinds.
func Remedy(kind fit.Kind) string {
	r := remedies[kind]
	return r.first + r.aside + r.last
}

// RemedySentence is the brief form of [Remedy], for a verdict. The kind must be a fault of the capture.
func RemedySentence(kind fit.Kind) string {
	r := remedies[kind]
	return strings.ToUpper(r.first[:1]) + r.first[1:] + r.last + "."
}
