package assess

import (
	"math"
	"math/bits"
)

// A round is the guesses at this many symbols in a row, as the bits of a word from
// the lowest up.
const roundLength = 64

func roundsIn(symbols []byte) int { return (len(symbols) + roundLength - 1) / roundLength }

// oneIf compiles to no branch, which guesses at random symbols would mispredict.
func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// A tally is how well a predictor did.
type tally struct{ right, run, longestRun int }

// add takes 1 or 0 for whether the guess was right, and for whether it ends a run.
func (t *tally) add(right, endsRun uint64) {
	t.right += int(right)
	t.run = (t.run + int(right)) & int(endsRun-1)
	t.longestRun = max(t.longestRun, t.run)
}

// estimate ends each of sections 6.3.7 to 6.3.10: the predictor is taken to be as
// good as its share of right guesses or its longest run of them allows.
func (t tally) estimate(guesses, alphabet int) (float64, bool) {
	if guesses < 2 {
		return 0, false
	}
	global := upperBound(float64(t.right)/float64(guesses), guesses)
	if t.right == 0 {
		global = 1 - math.Pow(0.01, 1/float64(guesses))
	}
	return entropyOf(bisect(max(global, 1/float64(alphabet)), func(p float64) bool {
		return p < 1 && logChanceOfNoRun(p, t.longestRun+1, guesses) > math.Log(0.99)
	})), true
}

// logChanceOfNoRun is for a run of that length among n guesses, each right with
// probability p. It works on the standard's x less 1, as the power n of x would
// magnify its rounding. Where a run is all but certain, the result may be NaN.
func logChanceOfNoRun(p float64, length, n int) float64 {
	const iterations = 10
	q, r, excess := 1-p, float64(length), 0.0
	for range iterations {
		excess = q * math.Exp(r*math.Log(p)+(r+1)*math.Log1p(excess))
	}
	return math.Log1p(-p*excess/q) - math.Log1p(-r*excess) - float64(n+1)*math.Log1p(excess)
}

// A scoreboard follows whichever of several subpredictors has been right most often.
// One that draws level takes the lead, and of several the last.
type scoreboard struct {
	tally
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
	hits, t := b.hits[b.leader], b.tally
	for _, i := range b.rivals {
		b.scores[i] += bits.OnesCount64(hits)
	}
	misses := ^(hits | b.passes[b.leader])
	for at := range roundLength {
		t.add(hits>>at&1, misses>>at&1)
	}
	b.tally = t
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

// A favourite is the symbol that has most often followed some context. Of several
// it is the highest.
type favourite struct {
	count  int32
	symbol byte
}

// consider takes the new count of a symbol.
func (f *favourite) consider(symbol byte, count int32) {
	if count > f.count || count == f.count && symbol > f.symbol {
		*f = favourite{count, symbol}
	}
}

// pairKey joins the number of a context, below 2^24, and a symbol.
func pairKey(context int32, symbol byte) uint32 { return uint32(context)<<8 | uint32(symbol) }

// bitCounts are how often a 0 and a 1 have followed some context.
type bitCounts [2]int32

func (c *bitCounts) seen() bool      { return c[0]|c[1] != 0 }
func (c *bitCounts) favourite() byte { return byte(oneIf(c[1] >= c[0])) }
