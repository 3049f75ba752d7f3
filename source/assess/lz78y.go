package assess

const (
	maxContextLength = 16
	// dictionarySize is how many contexts are kept, of all lengths together. They
	// enter as they come, and at each symbol from the longest down.
	dictionarySize = 65_536
)

// lz78y is the estimate of section 6.3.10. Of the contexts in its dictionary that
// end here, it follows that whose favourite has the highest count, and of several
// the longest. The first symbol that it meets only starts the dictionary.
func lz78y(s *sequence) (float64, bool) {
	guesses := len(s.symbols) - maxContextLength - 1
	switch {
	case guesses < 1:
		return 0, false
	case s.binary():
		return lz78yOnBits(s.symbols).estimate(guesses, s.alphabet)
	}
	return lz78yOnSymbols(s.symbols).estimate(guesses, s.alphabet)
}

func lz78yOnBits(bits []byte) (t tally) {
	d := &bitDictionary{room: dictionarySize}
	var recent uint16
	for i, bit := range bits {
		if i >= maxContextLength {
			right := oneIf(d.guess(recent) == bit)
			t.add(right, right^1)
			d.learn(recent, bit)
		}
		recent = recent<<1 | uint16(bit)
	}
	return t
}

// A bitDictionary has a place for every context, at its bits under a leading 1.
type bitDictionary struct {
	counts [2 << maxContextLength]bitCounts
	room   int
}

// at takes 2 to the power of the context's length.
func (d *bitDictionary) at(recent uint16, leadingOne uint32) *bitCounts {
	return &d.counts[leadingOne|uint32(recent)&(leadingOne-1)]
}

// guess returns neither 0 nor 1 if it knows no context. A shorter context entered no
// later than a longer one and has counted all that that has, so the search ends as
// soon as the count drops.
func (d *bitDictionary) guess(recent uint16) byte {
	best := favourite{symbol: 2}
	for one := uint32(2); one <= 1<<maxContextLength; one <<= 1 {
		counts := d.at(recent, one)
		if !counts.seen() {
			continue
		}
		count := max(counts[0], counts[1])
		if count < best.count {
			break
		}
		best = favourite{count, counts.favourite()}
	}
	return best.symbol
}

func (d *bitDictionary) learn(recent uint16, bit byte) {
	bit &= 1
	if d.room == 0 {
		for one := uint32(1 << maxContextLength); one > 1; one >>= 1 {
			counts := d.at(recent, one)
			counts[bit] += int32(oneIf(counts.seen()))
		}
		return
	}
	for one := uint32(1 << maxContextLength); one > 1; one >>= 1 {
		if counts := d.at(recent, one); counts.seen() {
			counts[bit]++
		} else if d.room > 0 {
			counts[bit], d.room = 1, d.room-1
		}
	}
}

func lz78yOnSymbols(symbols []byte) (t tally) {
	d := dictionary{longer: map[uint32]int32{}, counts: map[uint32]int32{}, favourites: make([]favourite, 1), room: dictionarySize}
	var path [maxContextLength]int32
	for i := maxContextLength; i < len(symbols); i++ {
		contexts, symbol := d.find(path[:0], symbols[:i]), symbols[i]
		var best favourite
		for j := len(contexts) - 1; j >= 0; j-- {
			if f := d.favourites[contexts[j]]; f.count > best.count {
				best = f
			}
			d.learn(contexts[j], symbol)
		}
		right := oneIf(best.count > 0 && best.symbol == symbol)
		t.add(right, right^1)
	}
	return t
}

// A dictionary is a tree of numbered contexts that grow backwards from the empty one,
// which is 0. One that came too late to enter has no favourite.
type dictionary struct {
	longer     map[uint32]int32 // by pairKey with the symbol before it
	counts     map[uint32]int32 // by pairKey with the symbol after it
	favourites []favourite
	room       int
}

// find appends the contexts that end the text, from the shortest up. While there is
// room, it numbers new ones.
func (d *dictionary) find(contexts []int32, text []byte) []int32 {
	var context int32
	for length := 1; length <= maxContextLength; length++ {
		key := pairKey(context, text[len(text)-length])
		if context = d.longer[key]; context == 0 {
			if d.room == 0 {
				break
			}
			context, d.favourites = int32(len(d.favourites)), append(d.favourites, favourite{})
			d.longer[key] = context
		}
		contexts = append(contexts, context)
	}
	return contexts
}

func (d *dictionary) learn(context int32, symbol byte) {
	f, key := &d.favourites[context], pairKey(context, symbol)
	if f.count == 0 {
		if d.room == 0 {
			return
		}
		d.room--
	}
	d.counts[key]++
	f.consider(symbol, d.counts[key])
}
