package source

import (
	"fmt"
	"io"

	"github.com/fairbits/fairbits/internal/kernel"
)

// maxIdleBytes bounds the input that may pass without a value, so that endless
// blanks or comments are an error and not a hang.
const maxIdleBytes = 1 << 26

// A decoder turns the bytes of one format into bits, which it puts in its sink.
type decoder interface {
	// decode takes what it can from the start of window, which is the end of the
	// input if final is set. It gets the rest again, with whatever has come since.
	decode(window []byte, final bool) (used int, err error)
}

// A stage runs a decoder on a peeker, and reads out its bits.
type stage struct {
	in      *peeker
	decoder decoder
	out     *sink
	taken   int // bits of out that were handed out
	idle    int
	err     error
}

func (s *stage) Read(p []byte) (int, error) {
	n, err := s.read(p, 8)
	return n / 8, err
}

func (s *stage) ReadBits(p []byte) (int, error) { return s.read(p, 1) }

// read hands out bits, a multiple of unit of them.
func (s *stage) read(p []byte, unit int) (int, error) {
	for s.out.Len()-s.taken < unit {
		if s.err != nil {
			return 0, s.err
		}
		s.out.Discard(s.taken)
		s.taken, s.err = 0, s.advance()
	}
	pending := s.out.Len() - s.taken
	n := min(pending, 8*min(len(p), kernel.Bytes(pending))) / unit * unit
	kernel.Active().Copy(p, 0, s.out.Bytes(), s.taken, n)
	s.taken += n
	return n, nil
}

// advance decodes the window, and waits for input only if that came to nothing.
func (s *stage) advance() error {
	before := s.out.Len()
	used, err := s.decoder.decode(s.in.window, s.in.whole())
	s.in.consume(used)
	s.idle += used
	switch {
	case err != nil:
		return err
	case s.out.Len() > before:
		s.idle = 0
	case s.idle > maxIdleBytes:
		return refuse(fmt.Sprintf("%d MiB of input in a row held no value", maxIdleBytes>>20), "check the source, and the format that --from names")
	case used > 0, s.in.more():
	case len(s.in.window) == windowBytes:
		return refuse(fmt.Sprintf("a row is longer than %d KiB", windowBytes>>10), "look for a quote that is never closed, or cut out the column that is wanted")
	case s.in.err == nil:
		return io.ErrNoProgress
	default:
		return s.in.err
	}
	return nil
}
