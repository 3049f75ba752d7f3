package extract

import (
	"errors"
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

var errEmptyRange = errors.New("extract: no integer lies in [0, 0); n must be 1 or more")

// A FactorError reports an n that [A3] refuses, because one block would take
// 2^32 flips or more.
type FactorError struct {
	N, Factor uint64
}

func (e *FactorError) Error() string {
	return fmt.Sprintf("extract: %d has the prime factor %d, and A3 needs every factor under 2^32; recycled draws take any n", e.N, e.Factor)
}

// An A3 draws uniform integers in [0, n) by Lei's algorithm of that name: one
// rank-sum digit for each prime factor of n, read as a mixed-radix number whose
// first and highest digit belongs to the least factor. See [DrawCost].
//
// It keeps an unfinished draw from one call to the next, so flips may arrive in
// any pieces.
type A3 struct {
	tier   kernel.Tier
	primes []uint64
	draws  kernel.Draws
	block  struct{ length, heads, sum uint64 } // the flips so far of an unfinished block
	idle   int64
}

// NewA3 returns an A3 for any n from 1 on whose prime factors are under 2^32.
// A larger factor gives a [*FactorError].
func NewA3(n uint64) (*A3, error) {
	a := new(A3)
	if err := a.Reset(n); err != nil {
		return nil, err
	}
	return a, nil
}

// Reset forgets an unfinished draw and the counts, and switches to n. After an
// error the A3 is unchanged.
func (a *A3) Reset(n uint64) error {
	if n == 0 {
		return errEmptyRange
	}
	a.primes = factorize(a.primes, n)
	if last := len(a.primes) - 1; last >= 0 && a.primes[last] > math.MaxUint32 {
		return &FactorError{n, a.primes[last]}
	}
	*a = A3{tier: kernel.Active(), primes: a.primes, draws: kernel.Draws{Factors: a.draws.Factors[:0]}}
	for _, p := range a.primes {
		a.draws.Factors = append(a.draws.Factors, kernel.NewFactor(p))
	}
	return nil
}

// Dropped returns the number of blocks dropped because their flips all agreed.
func (a *A3) Dropped() int64 {
	var dropped int64
	for _, f := range a.draws.Factors {
		dropped += int64(f.Skipped / f.P)
	}
	return dropped
}

// Idle returns the number of flips in the blocks dropped since one was last kept.
func (a *A3) Idle() int64 { return a.idle }

// Draw fills dst from the flips at position from and after. It stops when dst is
// full or the flips run out, and returns the number of integers drawn and the
// position of the first flip that it did not use.
func (a *A3) Draw(dst []uint64, flips bitpack.Bits, from int) (drawn, next int) {
	if len(a.draws.Factors) == 0 {
		clear(dst)
		return len(dst), from
	}
	for next = from; drawn < len(dst) && next < flips.Len; {
		if a.block.length == 0 {
			n, end := a.tier.FromWords(&a.draws, dst[drawn:], flips.Data, next, flips.Len)
			if end > next {
				a.idle = 0
			}
			drawn += n
			next = end
			if drawn == len(dst) {
				break
			}
		}
		var complete bool
		next, complete = a.feedBlock(flips, next)
		if complete {
			dst[drawn], a.draws.Value = a.draws.Value, 0
			drawn++
		}
	}
	return drawn, next
}

// feedBlock adds flips to the open block, and reports whether that completed a draw.
func (a *A3) feedBlock(flips bitpack.Bits, pos int) (next int, complete bool) {
	f, b := &a.draws.Factors[a.draws.Digit], &a.block
	if w := kernel.Peek(flips.Data, pos); b.length == 0 && f.P <= 64 && pos+64 <= flips.Len && (w == 0 || w == math.MaxUint64) {
		run := 64 / f.P * f.P
		f.Skipped, a.idle = f.Skipped+run, a.idle+int64(run)
		return pos + int(run), false
	}
	// With p under 2^32, no sum of positions reaches 2^63.
	n := min(f.P-b.length, uint64(flips.Len-pos))
	heads, sum := kernel.RankSum(flips.Data, pos, int(n))
	b.sum += sum + heads*b.length
	b.heads += heads
	b.length += n
	if b.length < f.P {
		return pos + int(n), false
	}
	if b.heads == 0 || b.heads == f.P {
		f.Skipped, a.idle = f.Skipped+f.P, a.idle+int64(f.P)
	} else {
		a.draws.Value, a.idle = a.draws.Value*f.P+b.sum%f.P, 0
		a.draws.Digit = (a.draws.Digit + 1) % len(a.draws.Factors)
		complete = a.draws.Digit == 0
	}
	b.length = 0
	b.heads = 0
	b.sum = 0
	return pos + int(n), complete
}
