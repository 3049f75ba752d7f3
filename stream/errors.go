package stream

import (
	"errors"
	"fmt"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

var errZeroValue = errors.New("stream: the zero value has no options; make one with NewReader, NewWriter or NewDrawer")

// A StuckError reports a source whose flips have stopped giving output.
type StuckError struct {
	Flips int64 // in a row that gave nothing
}

func (e *StuckError) Error() string {
	return fmt.Sprintf("stream: the source is stuck: %d flips in a row gave nothing", e.Flips)
}

// A MisfitError reports input that does not fit the model in use, or that lacks
// the min-entropy which a hashing method was told to count on.
type MisfitError struct {
	// Frame is the number of the frame that failed, from 0. For a fault that
	// only shows over several frames, it is the last of them.
	Frame int64
	// Finding says in words what was found, and how large it is.
	Finding string
	// Excess is how many bits of each sample the finding makes predictable.
	Excess float64
	// Try is a model under which the failing frame passes, or nil if none was found.
	Try *extract.Model
	// Drift reports a bias that changes within the frame, which a local method
	// or a shorter frame can bear. The Cause is then [CauseDrift].
	Drift bool
	// Cause is the kind of fault.
	Cause Cause
	// SourcesBack is, for a repeat of another source of a [History], how many
	// sources before this one that was. Otherwise it is 0.
	SourcesBack int
	// Hint says what to do next, in terms of the fairbits command and in words
	// that may change between releases. It is "" if nothing is known to help.
	Hint string

	isHashed bool
}

// A Cause is a kind of misfit.
type Cause int

// The causes of a [MisfitError]. A model may cover a dependence, or what spoils the output.
const (
	CauseDependence Cause = iota // on earlier samples, or on position
	CauseDrift                   // of the probabilities within a frame
	CauseRepeat                  // of input that came before
	CauseLineEnds                // that a text mode put in or took out
	CauseSorted                  // samples, whose order is lost
	CauseOutput                  // that is not fair bits, whatever the reason
	CauseClaim                   // of more min-entropy than the samples hold
)

// causes has the kinds that are no dependence.
var causes = map[fit.Kind]Cause{
	fit.Drift: CauseDrift, fit.Repeat: CauseRepeat, fit.LineEnds: CauseLineEnds, fit.Sorted: CauseSorted, fit.Output: CauseOutput,
}

func newMisfitError(m *monitor.Misfit, config *monitor.Config, layout extract.Model) *MisfitError {
	e := &MisfitError{
		Frame: m.Frame, Finding: m.Text, Excess: m.Excess, Try: m.Try,
		Drift: m.Kind == fit.Drift, Cause: causes[m.Kind], SourcesBack: m.SourcesBack,
		Hint: advice.Hint(&m.Finding, config.Model, layout), isHashed: config.Claim > 0,
	}
	if e.isHashed && m.Kind == fit.Predictable {
		e.Cause = CauseClaim
	}
	return e
}

func (e *MisfitError) Error() string {
	if e.isHashed {
		return fmt.Sprintf("stream: frame %d lacks the min-entropy that was claimed: %s", e.Frame, e.Finding)
	}
	return fmt.Sprintf("stream: frame %d does not fit the model: %s", e.Frame, e.Finding)
}
