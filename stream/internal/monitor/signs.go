package monitor

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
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
)

func (c *Monitor) watchesSigns() bool { return c.Model.Width == 1 && c.Model.Order == 0 }

// A closeness is how much of the flips has its signs counted.
type closeness int

const (
	sparsely closeness = iota // one pair of blocks in sparseStep, each word at a quarter of the lags
	closely                   // all, at every lag
)

// sparseStep leaves enough for a correlation of 0.005 to raise a hunch within 6 MiB.
const sparseStep = 3

// watchSigns is watchLags for flips with no order.
func (c *Monitor) watchSigns(s *Scanner, lags *lagTallies, window bitpack.Bits, how closeness) (odd bool) {
	var signs kernel.Signs
	paired := s.addSigns(&signs, window, c.Model.Lanes, how)
	if how == sparsely && lopsided(signs.Heads, 2*paired) {
		signs = kernel.Signs{}
		paired = s.addSigns(&signs, window, c.Model.Lanes, closely)
	}
	for lag, known := range signs.Known {
		// The product of two signs has a mean of the correlation times the share that differ.
		scale := math.Sqrt(float64(known) * float64(signs.Pairs[lag]))
		lags[lag] = tally{with: int32(known - signs.Opposed[lag]), against: int32(signs.Opposed[lag]), scale: float32(scale)}
	}
	if c.Model.Lanes == 1 {
		return pairsAreAlike(&signs, paired)
	}
	return s.lanesRemember(&signs, paired, window, c.Model.Lanes)
}

// addSigns pairs up some flips and counts their signs. It returns how many pairs that were.
func (s *Scanner) addSigns(signs *kernel.Signs, flips bitpack.Bits, lanes int, how closeness) (pairs int) {
	turns, step := kernel.SignTurns, 1
	if how == sparsely {
		turns, step = 1, sparseStep
	}
	addBlocks := func(first, second []byte, blocks, stride int) {
		blocks = (blocks + step - 1) / step
		for turn := range turns {
			kernel.Active().AddSigns(signs, first, second, blocks, step*stride, turn)
		}
		pairs += blocks * blockBits
	}
	at := 0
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
	return pairs + n%blockBits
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
