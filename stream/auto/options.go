package auto

import (
	"errors"
	"fmt"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/inspect"
)

// An Option configures a [Reader].
type Option func(*options) error

type options struct {
	input       Input
	start       int
	concurrency int
	mayHash     bool
}

func newOptions(opts []Option) (options, error) {
	o := options{concurrency: 1, mayHash: true}
	for _, opt := range opts {
		if opt == nil {
			return o, errors.New("auto: an option is nil")
		}
		if err := opt(&o); err != nil {
			return o, err
		}
	}
	return o, nil
}

// An Input says how to read a capture, where detection does not suffice. Each field
// that is not zero stands for the option of its name in package source.
type Input struct {
	// Reading has the options that a route may narrow.
	inspect.Reading

	Column          string
	WordBits        int
	Step            float64
	Diff, SkipLines bool
	// KeepCompressed stands for source.WithoutDecompression.
	KeepCompressed bool
}

func (in Input) options() (opts []source.Option) {
	add := func(wanted bool, opt source.Option) {
		if wanted {
			opts = append(opts, opt)
		}
	}
	add(in.Format != "", source.WithFormat(in.Format))
	add(in.LSBFirst, source.WithLSBFirst())
	add(in.Width != 0, source.WithWidth(in.Width))
	add(in.Channel != 0, source.WithChannel(in.Channel))
	add(in.Shift != 0, source.WithShift(in.Shift))
	add(in.LowBits != 0, source.WithLowBits(in.LowBits))
	add(in.Column != "", source.WithColumn(in.Column))
	add(in.WordBits != 0, source.WithWordBits(in.WordBits))
	add(in.Step != 0, source.WithStep(in.Step))
	add(in.Diff, source.WithDiff())
	add(in.SkipLines, source.WithSkipLines())
	add(in.KeepCompressed, source.WithoutDecompression())
	return opts
}

// WithInput says how to read the capture.
func WithInput(in Input) Option {
	return func(o *options) error {
		o.input = in
		return source.Validate(in.options()...)
	}
}

// The limits of [WithStart]. Fewer samples would fit any model.
const (
	MinStart = 1000
	MaxStart = 1 << 26
)

// WithStart inspects so many samples, in place of [inspect.StartSamples], as for a slow
// device. A shorter start shows fewer faults, which are then left for the check to find.
func WithStart(samples int) Option {
	return func(o *options) error {
		if samples < MinStart || samples > MaxStart {
			return fmt.Errorf("auto: a start of %d samples is not from %d to %d", samples, MinStart, MaxStart)
		}
		o.start = samples
		return nil
	}
}

// WithoutHashing allows only an [Exact] route.
func WithoutHashing() Option {
	return func(o *options) error {
		o.mayHash = false
		return nil
	}
}

// WithConcurrency is [stream.WithConcurrency] for the extraction.
func WithConcurrency(n int) Option {
	return func(o *options) error {
		o.concurrency = n
		_, err := stream.NewReader(nil, stream.WithConcurrency(n))
		return err
	}
}
