package window

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/readerr"
)

// A Relay is a [bitpack.Reader] that does not keep a timeout. Its next call asks the source again.
type Relay struct {
	src    io.Reader
	reader bitpack.Reader
}

// Reset starts over on src.
func (r *Relay) Reset(src io.Reader) {
	r.src = src
	r.reader.Reset(src)
}

// Fill is as for a [bitpack.Reader].
func (r *Relay) Fill(buf []byte, from, to int) (int, error) {
	n, err := r.reader.Fill(buf, from, to)
	if readerr.IsTimeout(err) {
		r.reader.Reset(r.src) // the error came after the last bit, so none is lost
	}
	return n, err
}

// Take returns an error that a stage has kept, and clears it if it is a timeout.
func Take(kept *error) error {
	err := *kept
	if readerr.IsTimeout(err) {
		*kept = nil
	}
	return err
}
