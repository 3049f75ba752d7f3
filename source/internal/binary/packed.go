package binary

import (
	"encoding/binary"
	"io"
	"math/bits"
)

// LSBFirst returns src with the bits of each byte reversed.
func LSBFirst(src io.Reader) io.Reader { return bitReverser{src} }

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
