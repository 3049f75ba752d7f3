package auto

import (
	"strings"

	"github.com/fairbits/fairbits/stream/inspect"
)

// A Guarantee says what the output of a route is worth.
type Guarantee string

// The guarantees. Each rests on a premise that tests can refute, and never prove.
const (
	// Exact output is exactly uniform, if the source fits the model that was chosen.
	Exact Guarantee = "exact"
	// Computational output is not exact. It is as good as SHA-256, if the source holds the min-entropy that was estimated.
	Computational Guarantee = "computational"
)

// A Route is the way to good output that was chosen for a source.
type Route struct {
	Guarantee Guarantee
	// Flags ask the fairbits command for this route, beside the input flags other than --width. A later
	// release may choose another route for the same source, but these flags give the same bytes for ever.
	Flags []string
	// Report is what was found in the start of the source.
	Report *inspect.Report
}

// An UnsoundError reports a source for which no route is sound.
type UnsoundError struct {
	// Report has the reason as its Verdict. Its Hashing is set if only [WithoutHashing] stood in the way.
	Report *inspect.Report
}

func (e *UnsoundError) Error() string { return "auto: no route is sound: " + e.Report.Verdict }

// Choose returns the best sound route in a report, or an [*UnsoundError]. A route
// that leaves anything unexplained is not sound, however little that is.
func Choose(report *inspect.Report, mayHash bool) (*Route, error) {
	flagsOf := func(command string) []string { return strings.Fields(strings.TrimPrefix(command, "fairbits extract")) }
	switch {
	case report.Recommended && report.Unexplained == "":
		return &Route{Guarantee: Exact, Flags: flagsOf(report.Command), Report: report}, nil
	case report.Hashing != nil && mayHash:
		return &Route{Guarantee: Computational, Flags: flagsOf(report.Fallback), Report: report}, nil
	}
	return nil, &UnsoundError{report}
}
