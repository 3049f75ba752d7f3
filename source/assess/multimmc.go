package assess

const (
	maxChainOrder = 16
	// maxChainEntries is how many pairs of a context and a next symbol each chain counts.
	maxChainEntries = 100_000
)

// multiMMC is the estimate of section 6.3.9, whose subpredictors guess what has most
// often followed the last 1 to 16 symbols.
//
// One whose context is new makes no guess. The standard ends a run of right guesses
// there, and ea_non_iid does not. This follows the program, whose estimate is never
// the higher.
func multiMMC(s *sequence) (float64, bool) {
	board := newScoreboard(maxChainOrder)
	if s.binary() {
		playBitChains(board, s.symbols)
	} else {
		playChains(board, s.symbols, s.alphabet)
	}
	return board.estimate(len(s.symbols)-2, s.alphabet)
}

func playBitChains(board *scoreboard, bits []byte) {
	var chains bitChains
	for start := 0; start < len(bits); start += roundLength {
		chains.hits, chains.passes = [maxChainOrder]uint64{}, [maxChainOrder]uint64{}
		for i, bit := range bits[start:min(start+roundLength, len(bits))] {
			chains.guess(bit, 1<<i, min(start+i, maxChainOrder))
		}
		copy(board.hits, chains.hits[:])
		copy(board.passes, chains.passes[:])
		board.play()
	}
}

// bitChains are those of all orders, with a place for every context.
type bitChains struct {
	hits, passes [maxChainOrder]uint64 // in this round
	entries      [maxChainOrder]int
	recent       history
	counts       [places]bitCounts
}

// guess has the lowest orders try a bit and learn it. The mark is its place in the round.
func (c *bitChains) guess(bit byte, mark uint64, orders int) {
	bit &= 1
	at := c.recent.place(orders)
	for i := len(c.hits[:orders]) - 1; i >= 0; i, at = i-1, at>>1 {
		counts := &c.counts[at%places]
		count, other := counts[bit], counts[bit^1]
		if count > 0 {
			c.hits[i] |= mark & -oneIf(count+int32(bit) > other) // a tie goes to 1
			counts[bit] = count + 1
			continue
		}
		c.passes[i] |= mark & -oneIf(other == 0)
		if c.entries[i] < maxChainEntries {
			counts[bit] = 1
			c.entries[i]++
		}
	}
	c.recent = c.recent.then(bit)
}

// noContext stands for one that its chain has no room for.
const noContext = -1

// playChains runs one order at a time. The entries of each are the contexts of the
// next, which fills no later, so no key is longer than a number and a symbol.
func playChains(board *scoreboard, symbols []byte, alphabet int) {
	contexts := make([]int32, len(symbols)) // the number of that before each symbol
	contexts[0] = noContext
	for i, symbol := range symbols[:len(symbols)-1] {
		contexts[i+1] = int32(symbol)
	}
	c := chain{entries: map[uint32]int32{}, counts: make([]int32, alphabet)}
	var hits, passes [maxChainOrder][]uint64
	for i := range hits {
		hits[i], passes[i] = c.guessAll(symbols, contexts)
	}
	for round := range roundsIn(symbols) {
		for i := range hits {
			board.hits[i], board.passes[i] = hits[i][round], passes[i][round]
		}
		board.play()
	}
}

// A chain is the memory that each order uses in turn.
type chain struct {
	entries    map[uint32]int32 // their numbers, by pairKey
	counts     []int32          // by entry; at first, a place for each context of order 1
	favourites []favourite      // by context
}

// guessAll also replaces the contexts with those of the next order.
func (c *chain) guessAll(symbols []byte, contexts []int32) (hits, passes []uint64) {
	hits, passes = make([]uint64, roundsIn(symbols)), make([]uint64, roundsIn(symbols))
	c.favourites, c.counts = append(c.favourites[:0], make([]favourite, len(c.counts))...), c.counts[:0]
	clear(c.entries)
	entry := int32(noContext)
	for i, symbol := range symbols {
		context := contexts[i]
		contexts[i], entry = entry, noContext
		if context == noContext || c.favourites[context].count == 0 {
			passes[i/roundLength] |= 1 << (i % roundLength)
		} else {
			hits[i/roundLength] |= oneIf(c.favourites[context].symbol == symbol) << (i % roundLength)
		}
		if context != noContext {
			entry = c.learn(context, symbol)
		}
	}
	return hits, passes
}

// learn returns the number of the entry that it counted, or noContext.
func (c *chain) learn(context int32, symbol byte) int32 {
	entry, known := c.entries[pairKey(context, symbol)]
	if !known {
		if len(c.counts) == maxChainEntries {
			return noContext
		}
		entry, c.counts = int32(len(c.counts)), append(c.counts, 0)
		c.entries[pairKey(context, symbol)] = entry
	}
	c.counts[entry]++
	c.favourites[context].consider(symbol, c.counts[entry])
	return entry
}
