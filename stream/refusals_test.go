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

func TestOnlyAHighOrderIsAnOrderError(t *testing.T) {
	_, err := stream.NewReader(nil, stream.WithWidth(8), stream.WithOrder(5))
	want := extract.Model{Width: 8, Order: 5}.Validate()
	if !errors.As(err, new(*stream.OrderError)) || err.Error() != want.Error() {
		t.Errorf("got %#v, want an OrderError that says %q", err, want)
	}
	_, err = stream.NewReader(nil, stream.WithWidth(8), stream.WithOrder(4), stream.WithFrame(2))
	if err == nil || errors.As(err, new(*stream.OrderError)) {
		t.Errorf("a short frame gives %#v", err)
	}
}
