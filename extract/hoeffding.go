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

// A tally counts the flips since the last output. C(heads+tails, heads) is odd
// just while the two share no binary digit.
type tally struct{ heads, tails uint }

// feed takes the top n flips of w, for n up to 64, and returns the bits that they give.
func (t *tally) feed(w uint64, n int) (out uint64, length int) {
	for n > 0 {
		// One count alone can grow without limit, so its run is taken at once.
		if t.heads == 0 || t.tails == 0 {
			run := min(n, bits.LeadingZeros64(w))
			count := &t.tails
			if t.heads != 0 {
				run, count = min(n, bits.LeadingZeros64(^w)), &t.heads
			}
			*count += uint(run)
			if w, n = w<<run, n-run; n == 0 {
				break
			}
		}
		before, flip := t.heads, uint(w>>63)
		t.heads, t.tails, w, n = t.heads+flip, t.tails+1-flip, w<<1, n-1
		if t.heads&t.tails != 0 {
			out, length, *t = out<<1|uint64(before&1), length+1, tally{}
		}
	}
	return out, length
}

// shortTally bounds the counts for which a whole byte is looked up.
const shortTally = 8

type tallyStep struct{ heads, tails, out, length uint8 }

var tallySteps = sync.OnceValue(func() *[shortTally][shortTally][256]tallyStep {
	steps := new([shortTally][shortTally][256]tallyStep)
	for heads := range uint(shortTally) {
		for tails := range uint(shortTally) {
			for b := 0; b < 256 && heads&tails == 0; b++ {
				t := tally{heads, tails}
				out, length := t.feed(uint64(b)<<56, 8)
				steps[heads][tails][b] = tallyStep{uint8(t.heads), uint8(t.tails), uint8(out), uint8(length)}
			}
		}
	}
	return steps
})

type hoeffdingExtractor struct {
	tally tally
	next  int // the first flip not yet read
}

func (e *hoeffdingExtractor) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	steps, t := tallySteps(), e.tally
	for ; e.next+64 <= soFar.Len; e.next += 64 {
		var out uint64
		var length int
		for w, left := kernel.Peek(soFar.Data, e.next), 8; left > 0; w, left = w<<8, left-1 {
			if t.heads|t.tails >= shortTally {
				long := t
				o, n := long.feed(w, 8)
				t, out, length = long, out<<n|o, length+n
				continue
			}
			s := steps[t.heads%shortTally][t.tails%shortTally][w>>56]
			t, out, length = tally{uint(s.heads), uint(s.tails)}, out<<(s.length&7)|uint64(s.out), length+int(s.length)
		}
		buffer(dst).Put(out, length)
	}
	e.tally = t
	buffer(dst).Put(e.tally.feed(kernel.Peek(soFar.Data, e.next), soFar.Len-e.next))
	e.next = soFar.Len
	return 0
}

func (e *hoeffdingExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	e.Advance(dst, flips)
	*e = hoeffdingExtractor{}
	return 0
}
