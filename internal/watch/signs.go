package watch

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/fit"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips with no order are watched by von Neumann's trick. Each is paired with a
// later one of its lane. Where the two differ, either is as likely to be the
// head, whatever the bias, so the difference has a sign that is a fair coin. Two
// such signs a few places apart agree half of the time. A correlation at that
// lag, which both halves of the pairs share, makes them agree more or less often.

const (
	blockBits = 8 * kernel.SignBytes
	// pairingBits is about the distance within a pair, where lanes do not divide a block.
	pairingBits = 1 << 12
	// driftParts is the number of parts of a window whose biases are compared.
	driftParts = 8
)

func (c *Check) watchesSigns() bool { return c.Model.Width == 1 && c.Model.Order == 0 }

// watchSigns is watchLags for flips with no order.
func (c *Check) watchSigns(s *Scanner, lags *lagTallies, window fit.Stretch, drift *driftDoubt) (heads int, odd bool) {
	parts := 1
	if c.Steady && window.Len >= driftParts*2*blockBits {
		parts = driftParts
	}
	var signs kernel.Signs
	var paired int
	size := (window.Len/parts + 2*blockBits - 1) &^ (2*blockBits - 1)
	for at := 0; at < window.Len; at += size {
		part := window.Part(at, size)
		pairs, partHeads := s.addSigns(&signs, part.Bits, c.Model.Lanes, window.Start < closeBits)
		paired, heads = paired+pairs, heads+partHeads
		drift.add(partHeads, part.Len)
	}
	for lag, known := range signs.Known {
		// The product of two signs has a mean of the correlation times the share that differ.
		scale := math.Sqrt(float64(known) * float64(signs.Pairs[lag]))
		lags[lag] = tally{with: int32(known - signs.Opposed[lag]), against: int32(signs.Opposed[lag]), scale: float32(scale)}
	}
	if c.Model.Lanes == 1 {
		return heads, pairsAreAlike(&signs, paired)
	}
	return heads, s.lanesRemember(&signs, paired, window.Bits, c.Model.Lanes)
}

// addSigns pairs up some flips and counts their signs. Unless it is to look
// closely, each word is tried at a quarter of the lags.
func (s *Scanner) addSigns(signs *kernel.Signs, flips bitpack.Bits, lanes int, closely bool) (pairs, heads int) {
	tier, headsBefore, at := kernel.Active(), signs.Heads, 0
	addBlocks := func(first, second []byte, blocks, stride int) {
		before := signs.Heads
		tier.AddSigns(signs, first, second, blocks, stride, 0)
		if closely || lopsided(signs.Heads-before, 2*blocks*blockBits) {
			for turn := 1; turn < kernel.SignTurns; turn++ {
				tier.AddSigns(signs, first, second, blocks, stride, turn)
			}
		}
	}
	if blocks := flips.Len / (2 * blockBits); blocks > 0 && blockBits%lanes == 0 {
		addBlocks(flips.Data, flips.Data[kernel.SignBytes:], blocks, 2*kernel.SignBytes)
		at = 2 * blocks * blockBits
	}

	s.first.Truncate(0)
	s.second.Truncate(0)
	for flips.Len-at >= 2*lanes {
		apart := min(max(pairingBits/lanes, 1), (flips.Len-at)/lanes/2) * lanes
		s.first.Append(flips.Data, at, at+apart)
		s.second.Append(flips.Data, at+apart, at+2*apart)
		at += 2 * apart
	}
	first, second, n := s.first.Bytes(), s.second.Bytes(), s.first.Len()
	addBlocks(first, second, n/blockBits, kernel.SignBytes)
	for i := n &^ (blockBits - 1); i < n; i += 64 {
		signs.AddWord(kernel.Peek(first, i), kernel.Peek(second, i), min(n-i, 64))
	}
	return at / 2, signs.Heads - headsBefore + tier.OnesBetween(flips.Data, at, flips.Len)
}

// pairsAreAlike reports pairs that differ far more or less often than their bias
// lets them. A pattern whose period divides their distance leaves no signs to see.
func pairsAreAlike(signs *kernel.Signs, pairs int) bool {
	const beyondDrift = 0.1 // a bias that wanders makes pairs a little more alike
	heads := float64(signs.Heads)
	due := heads * (1 - heads/float64(max(2*pairs, 1)))
	off := math.Abs(float64(signs.Differ) - due)
	return off > beyondDrift*due && off*off > doubtSquare*due
}

// lanesRemember reports flips that are more or less like their neighbours in a
// lane than like their partners in the pairs, which are further off.
func (s *Scanner) lanesRemember(signs *kernel.Signs, pairs int, flips bitpack.Bits, lanes int) bool {
	if pairs == 0 {
		return false
	}
	s.first.Truncate(0)
	s.first.Append(flips.Data, lanes, flips.Len)
	n := s.first.Len() &^ 7
	near, far := float64(kernel.Active().CommonOnes(s.first.Bytes()[:n/8], flips.Data)), float64(signs.Heads-signs.Differ)/2
	ratio := float64(n) / float64(pairs)
	off := near - ratio*far
	return off*off > doubtSquare*(near+ratio*ratio*far)
}

// A driftDoubt compares the biases of the parts of a frame.
type driftDoubt struct{ parts, heads, flips, squares float64 }

func (d *driftDoubt) add(heads, flips int) {
	h, n := float64(heads), float64(flips)
	*d = driftDoubt{d.parts + 1, d.heads + h, d.flips + n, d.squares + h*h/n}
}

func (d *driftDoubt) doubtful() bool {
	if d.parts < 2 {
		return false
	}
	bias := d.heads / d.flips
	usual := 2*d.parts + doubtSquare // of a chi-square
	return d.squares-d.heads*bias > usual*bias*(1-bias)
}
