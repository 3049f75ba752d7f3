package source

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/readerr"
	"github.com/fairbits/fairbits/source/internal/window"
)

// maxReadBytes keeps a count of bits within a 32-bit int.
const maxReadBytes = 1 << 27

// A byteAdapter hands out bits as they come, or in whole bytes.
type byteAdapter struct {
	flips   window.Relay
	err     error // the last that flips gave
	partial byte  // the first bits of a byte that read could not complete
	held    int
}

func (a *byteAdapter) read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	p = p[:min(len(p), maxReadBytes)]
	p[0] = a.partial
	have := a.held
	for have < 8 {
		n, err := a.fill(p, have)
		have += n
		if err != nil {
			a.partial, a.held = p[0], have
			return 0, err
		}
	}
	a.held = have % 8
	if a.held > 0 {
		a.partial = p[have/8]
	}
	return have / 8, nil
}

func (a *byteAdapter) readBits(p []byte) (int, error) {
	if n := a.held; n > 0 && len(p) > 0 {
		p[0], a.held = a.partial, 0
		return n, nil
	}
	return a.fill(p[:min(len(p), maxReadBytes)], 0)
}

func (a *byteAdapter) fill(p []byte, from int) (n int, _ error) {
	n, a.err = a.flips.Fill(p, from, 8*len(p))
	return n, a.err
}

// resume returns nil if src may be read after err, and otherwise the error that is
// final. The readers of this package keep every error but a timeout.
func resume(src io.Reader, err error) error {
	if !readerr.IsTimeout(err) {
		return err
	}
	return readerr.Resume(src, err)
}

// A bitsFunc is the ReadBits of a source that is read in no other way.
type bitsFunc func(p []byte) (int, error)

func (f bitsFunc) ReadBits(p []byte) (int, error) { return f(p) }
func (f bitsFunc) Read([]byte) (int, error)       { panic("source: bits were read as bytes") }

// layoutOf returns the layout that src states, or else that of plain flips.
func layoutOf(src io.Reader) (width, lanes int) {
	if s, ok := src.(bitpack.Layouter); ok {
		width, lanes = s.Layout()
	}
	return max(width, 1), max(lanes, 1)
}

// mayRegroup returns what src says by a method like [Reader.MayRegroup]. The flips
// of a source that says nothing may be regrouped.
func mayRegroup(src io.Reader) bool {
	s, ok := src.(interface{ MayRegroup() bool })
	return !ok || s.MayRegroup()
}

// notePlainRead tells the Readers beneath src that their layout may be hidden.
func notePlainRead(src io.Reader) {
	if s, ok := src.(interface{ notePlainRead() }); ok {
		s.notePlainRead()
	}
}
