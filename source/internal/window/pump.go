package window

import (
	"fmt"
	"io"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/report"
)

// MaxIdleBytes bounds the input that may pass without a value, so that endless
// blanks or comments are an error and not a hang.
const MaxIdleBytes = 1 << 26

// A Decoder turns the bytes of one format into bits, which it adds to a buffer.
type Decoder interface {
	// Decode takes what it can from the start of data, which is the end of the
	// input if final is set. It gets the rest again, with whatever has come since.
	Decode(data []byte, final bool) (used int, err error)
}

// A Pump runs a Decoder on a Reader, and reads out its bits.
type Pump struct {
	in      *Reader
	decoder Decoder
	out     *kernel.Buffer
	taken   int // bits of out that were handed out
	idle    int
	err     error
}

// NewPump returns a Pump for a decoder that adds to out.
func NewPump(in *Reader, decoder Decoder, out *kernel.Buffer) *Pump {
	return &Pump{in: in, decoder: decoder, out: out}
}

func (p *Pump) Read(into []byte) (int, error) {
	n, err := p.read(into, 8)
	return n / 8, err
}

// ReadBits implements bitpack.BitReader.
func (p *Pump) ReadBits(into []byte) (int, error) { return p.read(into, 1) }

// read hands out bits, a multiple of unit of them.
func (p *Pump) read(into []byte, unit int) (int, error) {
	for p.out.Len()-p.taken < unit {
		if p.err != nil {
			return 0, Take(&p.err)
		}
		p.out.Discard(p.taken)
		p.taken, p.err = 0, p.advance()
	}
	pending := p.out.Len() - p.taken
	n := min(pending, 8*min(len(into), kernel.Bytes(pending))) / unit * unit
	kernel.Active().Copy(into, 0, p.out.Bytes(), p.taken, n)
	p.taken += n
	return n, nil
}

// advance decodes the window, and waits for input only if that came to nothing.
func (p *Pump) advance() error {
	before := p.out.Len()
	used, err := p.decoder.Decode(p.in.held, p.in.Whole())
	p.in.Consume(used)
	p.idle += used
	switch {
	case err != nil:
		return err
	case p.out.Len() > before:
		p.idle = 0
	case p.idle > MaxIdleBytes:
		return report.Refuse(fmt.Sprintf("%d MiB of input in a row held no value", MaxIdleBytes>>20), "check the source, and the format that --from names")
	case used > 0, p.in.More():
	case len(p.in.held) == Size:
		return report.Refuse(fmt.Sprintf("a row is longer than %d KiB", Size>>10), "look for a quote that is never closed, or cut out the column that is wanted")
	case p.in.err == nil:
		return io.ErrNoProgress
	default:
		return p.in.err
	}
	return nil
}

// Try runs a decoder on the input without consuming any, until progress says that it
// has enough, or the window holds no more. It reports whether that was all the input.
func (r *Reader) Try(decoder Decoder, progress func() (values int64, enough bool)) (all bool) {
	// The decoder gets a little at a time, as it may need far less than is held.
	const piece = 4 << 10
	for at, end := 0, 0; ; {
		before, _ := progress()
		end = min(end+piece, len(r.held))
		used, err := decoder.Decode(r.held[at:end], r.Whole() && end == len(r.held))
		at += used
		after, enough := progress()
		if isStalled := used == 0 && after == before && end == len(r.held); enough {
			return false
		} else if err != nil || isStalled && !r.More() {
			return r.Whole() && at == len(r.held)
		}
	}
}
