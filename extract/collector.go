package extract

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// A collector finds the exits of every state one flip at a time, in a time that
// does not depend on the order. Each state gathers its exits in a word, behind a
// 1 that marks their number. Full words wait in a list, and are put in order last.
type collector struct {
	open []uint64 // by state
	full []fullWord
}

type fullWord struct {
	exits uint64
	state uint16
}

const (
	fullBytes = 7
	fullMark  = 1 << (8 * fullBytes)
)

// collect sets n and after of each state, and the planes that they point to.
func (c *collector) collect(level *contextLevel, flips []byte, n, order int) {
	c.open, c.full = sized(c.open, 1<<order), sized(c.full, n/(8*fullBytes))[:0]
	for state := range c.open {
		c.open[state] = 1
	}
	for pos, stride := 0, 64-order; pos+order < n; pos += stride {
		c.gather(kernel.Peek(flips, pos), min(stride, n-order-pos), uint(order))
	}

	states := sized(level.contexts, len(c.open))
	clear(states)
	for _, word := range c.full {
		states[word.state].n += fullBytes
	}
	var end int32
	for i := range states {
		states[i], end = context{after: end}, end+states[i].n+8
	}
	level.contexts, level.planes = states, sized(level.planes, int(end)+kernel.SplitSlack)
	put := func(state *context, marked uint64) {
		n := bits.Len64(marked) - 1
		binary.BigEndian.PutUint64(level.planes[state.after+state.n/8:], marked<<(64-n))
		state.n += int32(n)
	}
	for _, word := range c.full {
		put(&states[word.state], word.exits)
	}
	for state, exits := range c.open {
		put(&states[state], exits)
	}
}

// gather takes count exits from a word that starts with the state before the first.
func (c *collector) gather(word uint64, count int, order uint) {
	open, below := c.open, (63-order)&63
	for range count {
		stateAndExit := word >> below
		state := stateAndExit >> 1
		exits := 2*open[state] + stateAndExit&1
		if exits >= fullMark {
			full := c.full[:len(c.full)+1]
			c.full = full
			full[len(full)-1] = fullWord{exits, uint16(state)}
			exits = 1
		}
		open[state], word = exits, word<<1
	}
}
