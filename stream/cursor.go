package stream

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A cursor holds the output that a [Reader] has yet to hand out. That lies in the
// memory of a job.
type cursor struct {
	bits bitpack.Bits
	next int // the first bit that was not handed out
}

func (c *cursor) pending() int { return c.bits.Len - c.next }

// word returns the next 64 bits, of which only those that are pending mean anything.
func (c *cursor) word() uint64 { return kernel.Peek(c.bits.Data, c.next) }

func (c *cursor) skip(n int) { c.next += n }

// copyTo hands out n bits to the start of dst.
func (c *cursor) copyTo(dst []byte, n int) {
	kernel.Active().Copy(dst, 0, c.bits.Data, c.next, n)
	c.next += n
}

// wholeBytes returns the whole bytes that are pending, and does not skip them. It
// has to move them only after a caller has taken a part of a byte.
func (c *cursor) wholeBytes() []byte {
	if c.next%8 != 0 {
		kernel.Active().Copy(c.bits.Data, 0, c.bits.Data, c.next, c.pending())
		c.bits.Len, c.next = c.pending(), 0
	}
	end := c.bits.Len / 8
	return c.bits.Data[c.next/8 : end : end]
}

// prepend puts the n highest bits of word before the pending ones, where there must be room.
func (c *cursor) prepend(word uint64, n int) {
	c.next -= n
	for i := range n {
		at := c.next + i
		bit := byte(word >> (63 - i) & 1)
		others := c.bits.Data[at/8] &^ (0x80 >> (at % 8))
		c.bits.Data[at/8] = others | bit<<(7-at%8)
	}
}
