package bitpack

import "github.com/fairbits/fairbits/internal/kernel"

// A Joiner turns strings of bits into whole bytes, with no gap and no padding
// between the strings. It joins the fair bits of several sources, each of which
// may end inside a byte. The zero value is ready for use.
//
// A Joiner must not be used by several goroutines at once.
type Joiner struct {
	bits     kernel.Buffer
	returned int // the first of those bits, which the last call of Join gave out
}

// Join adds b, and returns the bytes that this completes. They are valid until
// the next call, and may share the memory of b.
func (j *Joiner) Join(b Bits) []byte {
	if j.Pending() == 0 && b.Len%8 == 0 {
		return b.Data[:b.Len/8]
	}
	j.bits.Discard(j.returned)
	j.bits.Append(b.Data, 0, b.Len)
	wholeBytes := j.bits.Len() / 8
	j.returned = 8 * wholeBytes
	return j.bits.Bytes()[:wholeBytes]
}

// Pending returns the number of bits, from 0 to 7, that make no whole byte yet.
func (j *Joiner) Pending() int { return j.bits.Len() - j.returned }
