package predict

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The feedback predictor finds a bit that is always, or nearly always, the XOR of
// the same earlier ones. Shift registers and scramblers make such bits.

const (
	// longestRegister is the most earlier bits that a rule may reach.
	longestRegister = 168
	// A rule must go on to hold for confirmingBits after those that determine it.
	confirmingBits = 48
	// feedbackProbes is the number of places at which a rule is sought, as noise may break it here and there.
	feedbackProbes = 16
	// trialBits is the length on which the rules are compared.
	trialBits = 1 << 13
)

// A feedback is the distances of the earlier bits whose XOR gives each bit, nearest first.
type feedback []int

func (f feedback) reach() int { return f[len(f)-1] }

func byFeedback(v *view, _ Effort) *code {
	if v.width != 1 {
		return nil
	}
	flips := v.packed
	var best feedback
	mostSaved := 0.0
	for at := 0; at < flips.Len; at += flips.Len/feedbackProbes + 1 {
		rule := shortestRegister(flips, at)
		if rule == nil {
			continue
		}
		end := min(at+trialBits, flips.Len)
		from := at + rule.reach()
		heads := kernel.Active().OnesBetween(flips.Data, from, end)
		saved := flipBits(heads, end-from) - flipBits(rule.breaches(flips, from, end), end-from)
		if saved > mostSaved {
			best, mostSaved = rule, saved
		}
	}
	if best == nil {
		return nil
	}
	c := best.score(flips)
	c.bits += best.bits()
	c.text = fmt.Sprintf("each %s is the XOR of some of the %d before it, as from a shift register or a scrambler", v.noun, best.reach())
	return c
}

// bits returns the price of naming the rule.
func (f feedback) bits() float64 {
	return math.Log2(longestRegister) + subsetBits(len(f)-1, f.reach()-1)
}

// score codes the first bits as they are, and of each later one whether it breaks the rule.
func (f feedback) score(flips bitpack.Bits) *code {
	ruled := flips.Len - f.reach()
	breaches := f.breaches(flips, f.reach(), flips.Len)
	c := &code{bits: float64(f.reach()) + flipBits(breaches, ruled)}
	c.guesses.Made = ruled
	c.guesses.Right = max(breaches, ruled-breaches)
	return c
}

// breaches counts the bits in a range that break the rule.
func (f feedback) breaches(flips bitpack.Bits, from, to int) (count int) {
	for at := from; at < to; at += 64 {
		word := kernel.Peek(flips.Data, at)
		for _, back := range f {
			word ^= kernel.Peek(flips.Data, at-back)
		}
		count += bits.OnesCount64(word & kernel.Top(min(to-at, 64)))
	}
	return count
}

// A polynomial has a bit for each power of x, the lowest first.
type polynomial [(longestRegister + 64) / 64]uint64

func (p *polynomial) timesX() {
	for i := len(p) - 1; i > 0; i-- {
		p[i] = p[i]<<1 | p[i-1]>>63
	}
	p[0] <<= 1
}

// shortestRegister returns the rule that the bits from a place on follow, by the
// Berlekamp-Massey algorithm. It returns nil if no short rule holds for long.
func shortestRegister(flips bitpack.Bits, from int) feedback {
	rule, correction := polynomial{1}, polynomial{1}
	var recent polynomial // the latest bit lowest
	length := 0
	for n := 0; from+n < flips.Len && length <= longestRegister; n++ {
		recent.timesX()
		recent[0] |= kernel.Peek(flips.Data, from+n) >> 63
		correction.timesX()
		var product uint64
		for i := range rule {
			product ^= rule[i] & recent[i]
		}
		if bits.OnesCount64(product)%2 == 0 {
			if n >= 2*length+confirmingBits {
				return rule.taps()
			}
			continue
		}
		before := rule
		for i := range rule {
			rule[i] ^= correction[i]
		}
		if 2*length <= n {
			length, correction = n+1-length, before
		}
	}
	return nil
}

// taps returns the powers above 0 that a polynomial has.
func (p *polynomial) taps() (f feedback) {
	for power := 1; power <= longestRegister; power++ {
		if p[power/64]>>(power%64)&1 == 1 {
			f = append(f, power)
		}
	}
	return f
}
