package assess

var windowSizes = [...]int{63, 255, 1023, 4095}

// multiMCW is the estimate of section 6.3.7, whose subpredictors guess the most
// common symbol in a window. It needs the widest to fill.
func multiMCW(s *sequence) (float64, bool) {
	n := len(s.symbols)
	if n <= windowSizes[len(windowSizes)-1] {
		return 0, false
	}
	var hits [len(windowSizes)][]uint64
	for i, size := range windowSizes {
		if s.binary() {
			hits[i] = majorityHits(s.symbols, size)
		} else {
			hits[i] = modeHits(s.symbols, s.alphabet, size)
		}
	}
	board := newScoreboard(len(hits))
	for round := range roundsIn(s.symbols) {
		for i := range hits {
			board.hits[i] = hits[i][round]
		}
		board.play()
	}
	return board.estimate(n-windowSizes[0], s.alphabet)
}

// majorityHits marks the bits that equal most of those in the window before them.
// Its size is odd, so there are no ties.
func majorityHits(bits []byte, size int) []uint64 {
	hits, ones := make([]uint64, roundsIn(bits)), 0
	for _, bit := range bits[:size] {
		ones += int(bit)
	}
	for i := uint(size); i < uint(len(bits)); i++ {
		hits[i/roundLength] |= (oneIf(2*ones < size) ^ uint64(bits[i])) << (i % roundLength)
		ones += int(bits[i]) - int(bits[i-uint(size)])
	}
	return hits
}

// modeHits marks the symbols that equal the most common in the window before them.
// Of several, that is the latest.
func modeHits(symbols []byte, alphabet, size int) []uint64 {
	hits := make([]uint64, roundsIn(symbols))
	var counts, lastAt [256]int
	var mode byte
	othersAtMost := 0 // while the mode is above it, there is no need to look for another
	for i, symbol := range symbols {
		if i >= size {
			hits[i/roundLength] |= oneIf(symbol == mode) << (i % roundLength)
			leaving := symbols[i-size]
			counts[leaving]--
			if leaving == mode && counts[mode] <= othersAtMost {
				mode, othersAtMost = findMode(counts[:alphabet], lastAt[:alphabet])
			}
		}
		counts[symbol]++
		lastAt[symbol] = i
		if symbol != mode {
			othersAtMost = max(othersAtMost, min(counts[symbol], counts[mode]))
			if counts[symbol] >= counts[mode] {
				mode = symbol
			}
		}
	}
	return hits
}

func findMode(counts, lastAt []int) (mode byte, runnerUpCount int) {
	for symbol := 1; symbol < len(counts); symbol++ {
		count, most := counts[symbol], counts[mode]
		runnerUpCount = max(runnerUpCount, min(count, most))
		if count > most || count == most && lastAt[symbol] > lastAt[mode] {
			mode = byte(symbol)
		}
	}
	return mode, runnerUpCount
}
