package stream

import (
	"github.com/fairbits/fairbits/bitpack"
)

// These methods serve the parts of this package that take a Reader's output by the
// bit, so that none of them needs its cursor.

// readUint returns from 1 to most bits as an integer, and how many they are. It waits
// for the source only while it has none. most is up to 64.
func (r *Reader) readUint(most int) (value uint64, n int, err error) {
	if r.out.pending() == 0 {
		if err := r.await(1); err != nil {
			return 0, 0, err
		}
	}
	n = min(most, r.out.pending())
	value = r.out.word() >> (64 - n)
	r.out.skip(n)
	return value, n, nil
}

// readUint64 returns the next 64 bits, or takes none.
func (r *Reader) readUint64() (uint64, error) {
	if err := r.await(64); err != nil {
		return 0, err
	}
	value := r.out.word()
	r.out.skip(64)
	return value, nil
}

// appendBits appends n bits to dst, or else all that come before an error.
func (r *Reader) appendBits(dst *bitpack.Writer, n int) error {
	for n > 0 {
		value, got, err := r.readUint(min(n, 64))
		if err != nil {
			return err
		}
		dst.WriteUint(value, got)
		n -= got
	}
	return nil
}

// peek shows the output that is at hand, which is bits from bit from on. They are
// valid until the Reader next waits for its source.
func (r *Reader) peek() (bits bitpack.Bits, from int) { return r.out.bits, r.out.next }

// discard takes n of the bits that peek has shown.
func (r *Reader) discard(n int) { r.out.skip(n) }
