package stream

import (
	"fmt"

	"github.com/fairbits/fairbits/extract"
)

// A FrameError reports a frame that is too short ever to give output.
type FrameError struct {
	Method string // the method's name
	Frame  int    // samples in a frame
	Least  int    // samples that the method needs under the model
}

func (e *FrameError) Error() string {
	return fmt.Sprintf("stream: a frame of %d samples can never give output, as %s with this model needs %d", e.Frame, e.Method, e.Least)
}

// An OrderError reports an order that is too high for the width of the samples.
type OrderError struct {
	Order, Width int
}

func (e *OrderError) Error() string {
	return fmt.Sprintf("extract: order %d is not from 0 to %d, the most at width %d", e.Order, e.most(), e.Width)
}

func (e *OrderError) most() int { return extract.MaxStateBits / max(e.Width, 1) }

// modelError returns the reason err for which a model was refused, as an
// [*OrderError] if the order is at fault.
func modelError(model extract.Model, err error) error {
	refusal := &OrderError{Order: model.Order, Width: model.Width}
	if model.Width <= extract.MaxWidth && model.Order > refusal.most() {
		return refusal
	}
	return err
}
