package extract

import (
	"math/bits"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Hoeffding returns Hoeffding and Simons' sequential rule. It reads flips until
// the number of orders that they could have come in is even, and gives the
// parity of the heads before the last flip. A fair coin needs 3.40 flips a bit.
func Hoeffding() Method {
	return &builtin{"hoeffding", 2, func(kernel.Tier) Extractor { return new(hoeffdingExtractor) }}
}

// flipCounts holds the heads and tails since the last output. C(heads+tails, heads) is odd
// just while the two share no binary digit.
type flipCounts struct{ heads, tails uint }

// feed takes the top n flips of w, for n up to 64, and returns the bits that they give.
func (c *flipCounts) feed(w uint64, n int) (out uint64, length int) {
	for n > 0 {
		// One count alone can grow without limit, so its run is taken at once.
		if c.heads == 0 || c.tails == 0 {
			run := min(n, bits.LeadingZeros64(w))
			count := &c.tails
			if c.heads != 0 {
				run, count = min(n, bits.LeadingZeros64(^w)), &c.heads
			}
			*count += uint(run)
			w <<= run
			n -= run
			if n == 0 {
				break
			}
		}
		before, flip := c.heads, uint(w>>63)
		c.heads += flip
		c.tails += 1 - flip
		w <<= 1
		n--
		if c.heads&c.tails != 0 {
			out = out<<1 | uint64(before&1)
			length++
			*c = flipCounts{}
		}
	}
	return out, length
}

// shortCount bounds the counts for which a whole byte is looked up.
const shortCount = 8

type byteStep struct{ heads, tails, out, length uint8 }

var byteSteps = sync.OnceValue(func() *[shortCount][shortCount][256]byteStep {
	steps := new([shortCount][shortCount][256]byteStep)
	for heads := range uint(shortCount) {
		for tails := range uint(shortCount) {
			for b := 0; b < 256 && heads&tails == 0; b++ {
				c := flipCounts{heads, tails}
				out, length := c.feed(uint64(b)<<56, 8)
				steps[heads][tails][b] = byteStep{uint8(c.heads), uint8(c.tails), uint8(out), uint8(length)}
			}
		}
	}
	return steps
})

type hoeffdingExtractor struct {
	counts flipCounts
	next   int // the first flip not yet read
}

func (e *hoeffdingExtractor) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	steps, c := byteSteps(), e.counts
	for ; e.next+64 <= soFar.Len; e.next += 64 {
		var out uint64
		var length int
		for w, left := kernel.Peek(soFar.Data, e.next), 8; left > 0; w, left = w<<8, left-1 {
			if c.heads|c.tails >= shortCount {
				long := c
				o, n := long.feed(w, 8)
				c = long
				out = out<<n | o
				length += n
				continue
			}
			s := steps[c.heads%shortCount][c.tails%shortCount][w>>56]
			c = flipCounts{uint(s.heads), uint(s.tails)}
			out = out<<(s.length&7) | uint64(s.out)
			length += int(s.length)
		}
		buffer(dst).Put(out, length)
	}
	e.counts = c
	buffer(dst).Put(e.counts.feed(kernel.Peek(soFar.Data, e.next), soFar.Len-e.next))
	e.next = soFar.Len
	return 0
}

func (e *hoeffdingExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.Advance(dst, flips)
	*e = hoeffdingExtractor{}
	return 0
}
