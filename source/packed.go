package source

import (
	"encoding/binary"
	"io"
	"math/bits"
)

func (r *Reader) openPacked(in *peeker) error {
	r.startPacked(in)
	return nil
}

func (r *Reader) startPacked(bytes io.Reader) {
	if r.options.lsbFirst {
		bytes = bitReverser{bytes}
		r.details = append(r.details, "LSB first")
	}
	r.flips.Reset(bytes)
}

// A bitReverser reverses the bits of each byte.
type bitReverser struct{ src io.Reader }

func (r bitReverser) Read(p []byte) (int, error) {
	n, err := r.src.Read(p)
	rest := p[:n]
	for ; len(rest) >= 8; rest = rest[8:] {
		binary.BigEndian.PutUint64(rest, bits.Reverse64(binary.LittleEndian.Uint64(rest)))
	}
	for i, b := range rest {
		rest[i] = bits.Reverse8(b)
	}
	return n, err
}
