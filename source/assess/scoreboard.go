package assess

import "math/bits"

// roundLength is how many guesses in a row make a round. They are the bits of a
// word, from the lowest up.
const roundLength = 64

func roundsIn(symbols []byte) int { return (len(symbols) + roundLength - 1) / roundLength }

// A scoreboard follows whichever of several subpredictors has been right most often.
// One that draws level takes the lead, and of several the last.
type scoreboard struct {
	guessRecord
	scores []int
	leader int
	// hits and passes are set before each round: where each subpredictor is right,
	// and where it makes a pass, which leaves a run unbroken.
	hits, passes []uint64
	rivals       []int
}

func newScoreboard(size int) *scoreboard {
	return &scoreboard{scores: make([]int, size), hits: make([]uint64, size), passes: make([]uint64, size)}
}

// play scores a round. Only those that could catch up with the leader in it need
// following guess by guess, and soon there are few.
func (b *scoreboard) play() {
	leaderHits, toReach := b.hits[b.leader], b.scores[b.leader]
	b.rivals = b.rivals[:0]
	for i, hits := range b.hits {
		if b.scores[i]+bits.OnesCount64(hits&^leaderHits) >= toReach {
			b.rivals = append(b.rivals, i)
		} else {
			b.scores[i] += bits.OnesCount64(hits)
		}
	}
	if b.rivalsAgree() {
		b.playAsOne()
	} else {
		b.playEachGuess()
	}
}

// rivalsAgree reports whether the leader is the last of the rivals, and none guesses
// otherwise. Then it stays the leader.
func (b *scoreboard) rivalsAgree() bool {
	for _, i := range b.rivals {
		if i > b.leader || b.hits[i] != b.hits[b.leader] {
			return false
		}
	}
	return true
}

func (b *scoreboard) playAsOne() {
	hits, t := b.hits[b.leader], b.guessRecord
	for _, i := range b.rivals {
		b.scores[i] += bits.OnesCount64(hits)
	}
	misses := ^(hits | b.passes[b.leader])
	for at := range roundLength {
		t.add(hits>>at&1, misses>>at&1)
	}
	b.guessRecord = t
}

func (b *scoreboard) playEachGuess() {
	leader, best := b.leader, b.scores[b.leader]
	for at := range roundLength {
		b.add(b.hits[leader]>>at&1, ^(b.hits[leader]|b.passes[leader])>>at&1)
		for _, i := range b.rivals {
			hit := int(b.hits[i] >> at & 1)
			b.scores[i] += hit
			// A miss must not count as drawing level.
			if b.scores[i]+hit > best {
				leader, best = i, b.scores[i]
			}
		}
	}
	b.leader = leader
}
