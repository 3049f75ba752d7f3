package source

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
)

// maxReadBytes keeps a count of bits within a 32-bit int.
const maxReadBytes = 1 << 27

// An outlet hands out bits as they come, or in whole bytes.
type outlet struct {
	flips   bitpack.Reader
	partial byte // the first bits of a byte that read could not complete
	held    int
}

func (o *outlet) read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	p = p[:min(len(p), maxReadBytes)]
	p[0] = o.partial
	have := o.held
	for have < 8 {
		n, err := o.flips.Fill(p, have, 8*len(p))
		if have += n; err != nil {
			o.partial, o.held = p[0], have
			return 0, err
		}
	}
	if o.held = have % 8; o.held > 0 {
		o.partial = p[have/8]
	}
	return have / 8, nil
}

func (o *outlet) readBits(p []byte) (int, error) {
	if n := o.held; n > 0 && len(p) > 0 {
		p[0], o.held = o.partial, 0
		return n, nil
	}
	return o.flips.Fill(p, 0, 8*min(len(p), maxReadBytes))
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

// notePlainRead tells the Readers beneath src that their layout may be hidden.
func notePlainRead(src io.Reader) {
	if s, ok := src.(interface{ notePlainRead() }); ok {
		s.notePlainRead()
	}
}
