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

// An OrderError reports an order that is out of range for the width of the samples.
type OrderError struct {
	Err error // from [extract.Model.Validate]
}

func (e *OrderError) Error() string { return e.Err.Error() }

// Unwrap returns e.Err.
func (e *OrderError) Unwrap() error { return e.Err }

// validateModel is [extract.Model.Validate], with an [*OrderError] if the order is at fault.
func validateModel(model extract.Model) error {
	if err := (extract.Model{Width: model.Width}).Validate(); err != nil {
		return err
	}
	if err := (extract.Model{Width: model.Width, Order: model.Order}).Validate(); err != nil {
		return &OrderError{Err: err}
	}
	return model.Validate()
}
