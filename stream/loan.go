package stream

import (
	"errors"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// errDrained ends a loan. It is resumed from at once, and never reaches a caller.
var errDrained = errors.New("stream: the write is used up")

// A loan is the store of a [Writer]: the caller's memory, for the length of one call.
type loan struct {
	bitpack.Bits
	next int   // the first bit that no job has had
	end  error // what follows the bits
}

func (l *loan) stored() int { return l.Len - l.next }

func (l *loan) reserve(n int) (at int64) {
	l.next += n
	return int64(l.next - n)
}

func (l *loan) fetch(j *job) bool {
	j.input, j.used = l.Data[j.at/8:], int(j.at%8)
	j.fill = j.used + j.bits
	return true
}

// fill is as for a [bitpack.Reader], but the error comes with the last bits.
func (l *loan) fill(buf []byte, from, to int) (int, error) {
	n := min(to-from, l.stored())
	kernel.Active().Copy(buf, from, l.Data, l.next, n)
	if l.next += n; l.stored() == 0 {
		return n, l.end
	}
	return n, nil
}
