package source

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// MaxWidth is the most bits that a sample may have.
const MaxWidth = 16

// An Option configures a [Reader].
type Option func(*options) error

type options struct {
	request        plan.Request
	format         *format // nil to detect it
	keepCompressed bool
}

func newOptions(opts []Option) (options, error) {
	var o options
	for _, opt := range opts {
		if opt == nil {
			return o, errors.New("source: an option is nil")
		}
		if err := opt(&o); err != nil {
			return o, err
		}
	}
	return o, o.check()
}

// check refuses options that contradict each other.
func (o *options) check() error {
	if o.request.LowBits != 0 && o.request.Width != 0 && o.request.LowBits != o.request.Width && !o.cutsFlips() {
		return refuse(fmt.Sprintf("keeping %d low bits makes samples of that width, not %d", o.request.LowBits, o.request.Width),
			"leave out --width; for samples that are packed at that width, add --from packed, bits, hex or base64")
	}
	if o.format != nil {
		return suit(o.request, o.format, o.format.holds)
	}
	return nil
}

// cutsFlips reports whether the width is known to be that of the samples to cut
// from flips, of which fewer bits may then be kept.
func (o *options) cutsFlips() bool {
	return o.request.LowBits < o.request.Width && (o.request.WordBits != 0 || o.format != nil && (o.format.holds&numbers == 0 || o.format.plugIn != nil))
}

// Validate reports what [NewReader] would refuse in the options alone.
func Validate(opts ...Option) error {
	_, err := newOptions(opts)
	return err
}

// suit refuses an option that would mean nothing for what an input holds.
func suit(req plan.Request, f *format, holds content) error {
	const nameType = "name the samples' type with --from u8, u16le, u16be or ints, or give their size with --from %s --width N"
	isWords := req.WordBits != 0 && holds&words != 0
	isFlips := holds&numbers == 0 && !isWords && req.Width <= 1
	switch {
	case req.LSBFirst && (holds&packedBytes == 0 || isWords):
		return refuse(fmt.Sprintf("%s input has no order of bits within bytes", f.name), "leave out --lsb, or add --from packed")
	case req.WordBits != 0 && !isWords:
		return refuse(fmt.Sprintf("%s input has no numbers that could stand for flips", f.name), "leave out --word-bits, or name the words' type, as with --from u32le")
	case req.LowBits != 0 && isFlips:
		return refuse(fmt.Sprintf("%s input holds flips, which have no low bits to keep", f.name), fmt.Sprintf("leave out --low-bits, or "+nameType, f.name))
	case req.WantsNumbers() && isFlips:
		return refuse(fmt.Sprintf("%s input holds flips, and --step, --diff and --shift are for numbers", f.name), fmt.Sprintf("leave them out, or "+nameType, f.name))
	case req.Column != "" && !f.text:
		return refuse(fmt.Sprintf("%s input has no columns", f.name), "leave out --column; for one channel of a sound or an array, use --channel")
	}
	return nil
}

// WithFormat names the format, one of [Formats], so that nothing waits for
// detection. The default is "auto".
func WithFormat(name string) Option {
	return func(o *options) error {
		o.format, o.request.Format = nil, ""
		if name == "auto" {
			return nil
		}
		o.format = formatNamed(plan.Format(name))
		if o.format == nil {
			return fmt.Errorf("source: unknown format %q; the formats are auto, %s", name, strings.Join(Formats(), ", "))
		}
		o.request.Format = o.format.name
		return nil
	}
}

// WithWidth sets the bits in a sample, from 1 to [MaxWidth]. Where the format
// holds numbers, each is one sample and must fit; by default the first of them
// decide the width. Where it holds flips, that many make one sample.
func WithWidth(bits int) Option {
	return func(o *options) error {
		o.request.Width = bits
		return checkWidth("width", bits)
	}
}

// WithLowBits keeps only the lowest bits of each sample, from 1 to [MaxWidth].
// Those of a negative number are those of its two's complement. It applies last,
// after the column, step, channel, differences and shift, in that order.
func WithLowBits(bits int) Option {
	return func(o *options) error {
		o.request.LowBits = bits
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
// any case, or with this number, counting from 1. A name also picks a key of JSON,
// or a key:value field of a log. Several, with commas between them, are read row by
// row, unless one column has that whole text for its name.
func WithColumn(nameOrNumber string) Option {
	return func(o *options) error {
		o.request.Column = strings.TrimSpace(nameOrNumber)
		if o.request.Column == "" {
			return errors.New("source: the column has no name or number")
		}
		return nil
	}
}

// WithStep makes each number's sample the nearest whole multiple of size, counted
// in those steps, with halves rounded away from zero. By default whole numbers stand
// as they are, and decimals are counted on the grid that the first of them lie on,
// or else in their last decimal place.
func WithStep(size float64) Option {
	return func(o *options) error {
		const least, most = 1e-100, 1e100
		o.request.Step = size
		if math.IsNaN(size) || size < least || size > most {
			return fmt.Errorf("source: step %v is not from %v to %v", size, least, most)
		}
		return nil
	}
}

// WithChannel keeps one lane of the input, counting from 1: a channel of a sound, a
// column of an array, or one of several that [WithColumn] names.
func WithChannel(number int) Option {
	return func(o *options) error {
		o.request.Channel = number
		if number < 1 {
			return fmt.Errorf("source: channel %d is not 1 or more", number)
		}
		return nil
	}
}

// WithDiff takes for samples the differences of successive numbers, within each
// lane, as for the times of events. The first number of a lane gives none.
func WithDiff() Option {
	return func(o *options) error {
		o.request.Diff = true
		return nil
	}
}

// WithShift drops the lowest bits of each sample, from 0 to 63, before [WithLowBits].
// That divides it by a power of two and rounds down, so a negative one stays negative.
func WithShift(bits int) Option {
	return func(o *options) error {
		o.request.Shift = bits
		if bits < 0 || bits >= plan.MaxWordBits {
			return fmt.Errorf("source: shift %d is not from 0 to %d", bits, plan.MaxWordBits-1)
		}
		return nil
	}
}

// WithWordBits makes each number, in any radix, stand for so many flips, from 1 to
// 64, the highest first. It restores leading zeros that were not printed.
func WithWordBits(bits int) Option {
	return func(o *options) error {
		o.request.WordBits = bits
		if bits < 1 || bits > plan.MaxWordBits {
			return fmt.Errorf("source: word size %d is not from 1 to %d", bits, plan.MaxWordBits)
		}
		return nil
	}
}

// WithLSBFirst takes the flips in each packed or hex byte from its least
// significant bit up.
func WithLSBFirst() Option {
	return func(o *options) error {
		o.request.LSBFirst = true
		return nil
	}
}

// WithSkipLines drops, whole, each line of text that holds anything but values,
// and counts it in [Reader.SkippedLines]. By default such a line is an error.
// Values then wait for the end of their line, or for 4,096 bytes of it.
func WithSkipLines() Option {
	return func(o *options) error {
		o.request.SkipLines = true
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
