package bitpack

import (
	"io"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/readerr"
)

// A BitReader is a source whose length need not be whole bytes. Its Read gives
// whole bytes only, so a wrapper that knows just [io.Reader] loses the last 1
// to 7 bits, and never invents any.
type BitReader interface {
	io.Reader
	// ReadBits is Read counted in bits: it puts up to 8*len(p) of them at the
	// start of p. It does not wait to complete a byte.
	ReadBits(p []byte) (n int, err error)
}

const (
	maxEmptyReads = 100
	stagingBytes  = 32 << 10
)

// A Reader moves bits from a source to any bit position of a slice.
type Reader struct {
	src  io.Reader
	bits BitReader // src, if it is one
	err  error

	// Bits that cannot be read in place wait in staging[next:end].
	staging   []byte
	next, end int
}

// NewReader returns a Reader on src, which may be a [BitReader].
func NewReader(src io.Reader) *Reader {
	r := new(Reader)
	r.Reset(src)
	return r
}

// Reset starts over on src and keeps the Reader's memory.
func (r *Reader) Reset(src io.Reader) {
	bits, _ := src.(BitReader)
	*r = Reader{src: src, bits: bits, staging: r.staging}
}

// Fill puts at least one and at most to-from bits into buf from bit from on,
// and returns their number. It waits for the source only while it has none.
//
// An error comes alone, after the last bit, and again on every later call. A
// source that keeps returning neither data nor an error gives [io.ErrNoProgress].
func (r *Reader) Fill(buf []byte, from, to int) (int, error) {
	if from >= to {
		return 0, nil
	}
	if r.next == r.end {
		if from%8 == 0 && to-from >= 8 {
			return r.read(buf[from/8 : to/8])
		}
		if r.staging == nil {
			r.staging = make([]byte, stagingBytes)
		}
		n, err := r.read(r.staging[:min(stagingBytes, kernel.Bytes(to-from))])
		if err != nil {
			return 0, err
		}
		r.next, r.end = 0, n
	}
	n := min(r.end-r.next, to-from)
	kernel.Active().Copy(buf, from, r.staging, r.next, n)
	r.next += n
	return n, nil
}

func (r *Reader) read(p []byte) (n int, err error) {
	for range maxEmptyReads {
		if r.err != nil {
			return 0, r.err
		}
		if r.bits != nil {
			n, r.err = r.bits.ReadBits(p)
		} else {
			n, r.err = readerr.Read(r.src, p)
			n *= 8
		}
		if n < 0 || n > 8*len(p) {
			r.err = readerr.ErrBadCount
		} else if n > 0 {
			return n, nil
		}
	}
	if r.err == nil {
		r.err = io.ErrNoProgress
	}
	return 0, r.err
}
