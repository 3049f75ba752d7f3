package pipeline

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A CallerBuffer is input that is already in memory, such as that of one call of
// Write. Its whole frames are extracted where they are.
//
// The consumer may assign it new input while the pipeline is halted and has given
// the End of the input before.
type CallerBuffer struct {
	Bits bitpack.Bits
	// End is the error that follows the bits, and is not nil. Any but [io.EOF] leaves
	// the last frame open.
	End error

	next int // the first bit that no job has had
}

func (b *CallerBuffer) unreserved() int { return b.Bits.Len - b.next }

func (b *CallerBuffer) reserve(n int) (at int64) {
	at = int64(b.next)
	b.next += n
	return at
}

func (b *CallerBuffer) fetch(j *Job) bool {
	j.input = b.Bits.Data[j.place.at/8:]
	j.ended = int(j.place.at % 8)
	j.filled = j.ended + j.place.bits
	return true
}

// fill is as for a [bitpack.Reader], but the error comes with the last bits.
func (b *CallerBuffer) fill(buf []byte, from, to int) (int, error) {
	n := min(to-from, b.unreserved())
	kernel.Active().Copy(buf, from, b.Bits.Data, b.next, n)
	b.next += n
	if b.unreserved() == 0 {
		return n, b.End
	}
	return n, nil
}
