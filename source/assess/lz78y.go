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

func lz78yOnBits(bits []byte) (t guessRecord) {
	d := newBitDictionary(bits)
	recent := firstContext(bits)
	for i := maxContextLength; i < len(bits); i++ {
		right := oneIf(d.guess(i, recent) == bits[i])
		t.add(right, right^1)
		recent = recent.then(bits[i])
	}
	return t
}

func firstContext(bits []byte) (recent history) {
	for _, bit := range bits[:maxContextLength] {
		recent = recent.then(bit)
	}
	return recent
}

// A bitDictionary has a place for every context. A context that enters at all does so
// where it first occurs, so its counts are those of the text, and can wait until a
// guess needs them. Those of long contexts are seldom needed.
type bitDictionary struct {
	bits    []byte
	enters  [places]bool
	counts  [places]bitCounts
	counted [1 + maxContextLength]struct { // by length
		upTo   int
		recent history
	}
}

func newBitDictionary(bits []byte) *bitDictionary {
	d := &bitDictionary{bits: bits}
	recent := firstContext(bits)
	room := dictionarySize
	for length := range d.counted {
		d.counted[length].upTo, d.counted[length].recent = maxContextLength, recent
	}
	for i := maxContextLength; i < len(bits) && room > 0; i++ {
		// Once one is in, so are the shorter ones.
		for length := maxContextLength; length > 0 && room > 0 && !d.enters[recent.place(length)]; length-- {
			d.enters[recent.place(length)] = true
			room--
		}
		recent = recent.then(bits[i])
	}
	return d
}

func (d *bitDictionary) countUpTo(end, length int) {
	c := &d.counted[length]
	for _, bit := range d.bits[c.upTo:end] {
		d.counts[c.recent.place(length)][bit&1]++
		c.recent = c.recent.then(bit)
	}
	c.upTo = end
}

// guess returns neither 0 nor 1 if it knows no context of bit i. A longer context never
// has the higher count, so the search ends as soon as the count drops.
func (d *bitDictionary) guess(i int, recent history) byte {
	best := favourite{count: 1, symbol: 2}
	for length := 1; length <= maxContextLength; length++ {
		at := recent.place(length)
		if !d.enters[at] {
			continue
		}
		d.countUpTo(i, length)
		counts := &d.counts[at]
		count := max(counts[0], counts[1])
		if count < best.count {
			break
		}
		best = favourite{count, byte(oneIf(counts[1] == count))}
	}
	return best.symbol
}

func lz78yOnSymbols(symbols []byte) (t guessRecord) {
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
		context = d.longer[key]
		if context == 0 {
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
