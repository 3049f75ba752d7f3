package stream_test

import (
	"errors"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

func TestAShortFrameIsAFrameError(t *testing.T) {
	_, err := stream.NewReader(nil, stream.WithFrame(4))
	got, ok := errors.AsType[*stream.FrameError](err)
	if !ok || *got != (stream.FrameError{Method: "prime:5", Frame: 4, Least: 5}) {
		t.Fatalf("got %#v", err)
	}
	if _, err := stream.NewReader(nil, stream.WithFrame(got.Least)); err != nil {
		t.Errorf("the least frame is refused: %v", err)
	}
}

func TestAHighOrderIsAnOrderError(t *testing.T) {
	_, err := stream.NewReader(nil, stream.WithWidth(8), stream.WithOrder(5))
	got, ok := errors.AsType[*stream.OrderError](err)
	if !ok || *got != (stream.OrderError{Order: 5, Width: 8}) {
		t.Fatalf("got %#v", err)
	}
	if want := (extract.Model{Width: 8, Order: 5}).Validate(); err.Error() != want.Error() {
		t.Errorf("got %q, want %q", err, want)
	}
}
