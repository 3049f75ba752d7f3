// Package auto turns any reader of noise into good bytes, in one step.
//
// It detects the format, inspects the start of the input, and chooses the best sound
// route: an exact method under a model that fits, or else SHA-256 at the estimated
// min-entropy. It then streams all of the input by that route, the start included,
// under [stream.CheckStop].
//
// The choice may improve between releases, and so may change the output. To get the same
// bytes for ever, keep [Route.Flags], or give package stream the options in the report.
package auto

import (
	"errors"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/replay"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/inspect"
)

// A Reader gives the output of the route that it has chosen. A fault later in the input
// ends it with a [*stream.MisfitError], a [*stream.StuckError] or a [*source.HealthError].
type Reader struct {
	fair    *stream.Reader
	capture *source.Reader
	route   *Route
}

// NewReader reads and inspects the start of src, which holds a capture in any format of
// package source. That takes a second or two, after the wait for [inspect.StartSamples].
// It never seeks, and keeps at most 64 MiB of src.
//
// If no route is sound, the error is an [*UnsoundError] with the verdict.
func NewReader(src io.Reader, opts ...Option) (*Reader, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	if src == nil {
		return nil, errors.New("auto: the source is nil")
	}
	if _, isDecoded := src.(bitpack.Layouter); isDecoded {
		return nil, errors.New("auto: the source gives samples, whose layout would be lost; give the capture itself, and say how to read it with WithInput")
	}
	start := replay.NewRecorder(src)
	report, err := inspectStart(start, &o)
	if err != nil {
		return nil, err
	}
	route, err := Choose(report, o.mayHash)
	if err != nil {
		return nil, err
	}
	r := &Reader{route: route}
	if err := r.open(start.Replay(), &o); err != nil {
		return nil, err
	}
	return r, nil
}

func inspectStart(start io.Reader, o *options) (*inspect.Report, error) {
	capture, err := source.NewReader(start, o.input.options()...)
	if err != nil {
		return nil, err
	}
	samples, err := inspect.Gather(capture, inspect.WithReading(o.input.Reading), inspect.WithStart(o.start))
	if samples == nil || err != nil && !errors.Is(err, replay.ErrFull) {
		return nil, err
	}
	return samples.Report()
}

// open reads the whole input by the route.
func (r *Reader) open(src io.Reader, o *options) (err error) {
	report, input := r.route.Report, o.input
	input.Reading = report.Reading
	if r.route.Guarantee == Computational {
		input.Reading = report.Hashing.Reading
	}
	r.capture, err = source.NewReader(src, input.options()...)
	if err != nil {
		return err
	}
	samples, method, err := r.methodFor(report)
	if err != nil {
		return err
	}
	r.fair, err = stream.NewReader(samples, stream.WithMethod(method), stream.WithCheck(stream.CheckStop), stream.WithConcurrency(o.concurrency))
	return err
}

// methodFor returns the route's method and its input. A hash gets the health tests too.
func (r *Reader) methodFor(report *inspect.Report) (io.Reader, extract.Method, error) {
	if r.route.Guarantee == Exact {
		method, err := extract.ByName(report.Method)
		if err == nil {
			method, err = extract.Modelled(method, report.Model)
		}
		return r.capture, method, err
	}
	width, _ := r.capture.Layout()
	method, err := extract.SHA256(extract.Hashing{MinEntropy: report.Hashing.MinEntropy, Width: width})
	if err != nil {
		return nil, nil, err
	}
	healthy, err := source.NewHealthReader(r.capture, source.Health{MinEntropy: report.Hashing.MinEntropy})
	return healthy, method, err
}

// Route returns what was chosen, with its guarantee and the report on the start.
func (r *Reader) Route() *Route { return r.route }

// Warnings returns what there is to say so far about how the capture was read.
func (r *Reader) Warnings() []string { return r.capture.Warnings() }

// Read is [stream.Reader.Read].
func (r *Reader) Read(p []byte) (int, error) { return r.fair.Read(p) }

// WriteTo is [stream.Reader.WriteTo].
func (r *Reader) WriteTo(w io.Writer) (int64, error) { return r.fair.WriteTo(w) }

// Stats is [stream.Reader.Stats].
func (r *Reader) Stats() stream.Stats { return r.fair.Stats() }

// Resume is [stream.Reader.Resume].
func (r *Reader) Resume() error { return r.fair.Resume() }

// Pause is [stream.Reader.Pause].
func (r *Reader) Pause() { r.fair.Pause() }
