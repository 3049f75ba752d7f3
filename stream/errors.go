package stream

import (
	"fmt"

	"github.com/fairbits/fairbits/extract"
)

// A StuckError reports a source whose flips have stopped giving output.
type StuckError struct {
	Flips int64 // in a row that gave nothing
}

func (e *StuckError) Error() string {
	return fmt.Sprintf("stream: the source is stuck: %d flips in a row gave nothing", e.Flips)
}

// A MisfitError reports input that does not fit the model in use.
type MisfitError struct {
	// Frame is the number of the frame that failed, from 0.
	Frame int64
	// Finding says in words what was found, and how large it is.
	Finding string
	// Excess is how many bits of each sample the finding makes predictable.
	Excess float64
	// Try is a model that covers the finding, or nil if there is none.
	Try *extract.Model
	// Drift reports a bias that changes within the frame, which a local method
	// or a shorter frame can bear.
	Drift bool
}

func (e *MisfitError) Error() string {
	return fmt.Sprintf("stream: frame %d does not fit the model: %s", e.Frame, e.Finding)
}
