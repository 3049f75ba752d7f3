package source

import (
	"errors"
	"fmt"
	"strings"
)

// MaxWidth is the most bits that a sample may have.
const MaxWidth = 16

// An Option configures a [Reader].
type Option func(*options) error

type options struct {
	format         *format // nil to detect it
	width, lowBits int
	column         string
	lsbFirst       bool
	skipLines      bool
	keepCompressed bool
}

func newOptions(opts []Option) (options, error) {
	var o options
	for _, opt := range opts {
		if err := opt(&o); err != nil {
			return o, err
		}
	}
	if o.lowBits != 0 && o.width != 0 && o.lowBits != o.width {
		return o, refuse(fmt.Sprintf("keeping %d low bits makes samples of that width, not %d", o.lowBits, o.width), "leave out --width")
	}
	if o.format != nil {
		return o, o.suit(o.format)
	}
	return o, nil
}

// Validate reports what [NewReader] would refuse in the options alone.
func Validate(opts ...Option) error {
	_, err := newOptions(opts)
	return err
}

// suit refuses an option that would mean nothing for the format.
func (o *options) suit(f *format) error {
	switch {
	case o.lsbFirst && !f.packs:
		return refuse(fmt.Sprintf("%s input has no order of bits within bytes", f.name), "leave out --lsb, or add --from packed")
	case o.lowBits != 0 && !f.samples:
		return refuse(fmt.Sprintf("%s input holds flips, which have no low bits to keep", f.name),
			"leave out --low-bits, or name the samples' type with --from u8, u16le, u16be or ints")
	case o.column != "" && f.grammar == nil:
		return refuse(fmt.Sprintf("%s input has no columns", f.name), "leave out --column")
	}
	return nil
}

// WithFormat names the format, one of [Formats], so that nothing waits for
// detection. The default is "auto".
func WithFormat(name string) Option {
	return func(o *options) error {
		if o.format = formatNamed(name); o.format == nil && name != "auto" {
			return fmt.Errorf("source: unknown format %q; the formats are auto, %s", name, strings.Join(Formats(), ", "))
		}
		return nil
	}
}

// WithWidth sets the bits in a sample, from 1 to [MaxWidth]. Where the format
// holds numbers, each is one sample and must fit; by default the first of them
// decide the width. Where it holds flips, that many make one sample.
func WithWidth(bits int) Option {
	return func(o *options) error {
		o.width = bits
		return checkWidth("width", bits)
	}
}

// WithLowBits keeps only the lowest bits of each sample, from 1 to [MaxWidth].
func WithLowBits(bits int) Option {
	return func(o *options) error {
		o.lowBits = bits
		return checkWidth("low bit count", bits)
	}
}

func checkWidth(what string, bits int) error {
	if bits < 1 || bits > MaxWidth {
		return fmt.Errorf("source: %s %d is not from 1 to %d", what, bits, MaxWidth)
	}
	return nil
}

// WithColumn reads one column of a table: that with this name in the header, in
// any case, or with this number, counting from 1.
func WithColumn(nameOrNumber string) Option {
	return func(o *options) error {
		if o.column = strings.TrimSpace(nameOrNumber); o.column == "" {
			return errors.New("source: the column has no name or number")
		}
		return nil
	}
}

// WithLSBFirst takes the flips in each packed or hex byte from its least
// significant bit up.
func WithLSBFirst() Option {
	return func(o *options) error {
		o.lsbFirst = true
		return nil
	}
}

// WithSkipLines drops, whole, each line of text that holds anything but values,
// and counts it in [Reader.SkippedLines]. By default such a line is an error.
// Values then wait for the end of their line, or for 4,096 bytes of it.
func WithSkipLines() Option {
	return func(o *options) error {
		o.skipLines = true
		return nil
	}
}

// WithoutDecompression reads input as it is, even if it starts as a compressed
// file or a container does.
func WithoutDecompression() Option {
	return func(o *options) error {
		o.keepCompressed = true
		return nil
	}
}
