package monitor

import (
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Flips with no order get a sign test. Each flip is paired with a later one of
// its lane. Where the two differ, either is as likely to be the head, whatever
// the bias, so their difference has a fair sign. The product of two such signs a
// few places apart is fair too, and is what gets counted. A correlation at that
// lag, which both halves of the pairs share, tilts the product.

const (
	signBlockBits = 8 * kernel.SignBytes
	// pairDistance is about the bits between the flips of a pair, where lanes do not divide a block.
	pairDistance = 1 << 12
	// sparseStep leaves enough for a correlation of 0.005 to fire the trigger within 6 MiB.
	sparseStep = 3
)

// A density is how much of the flips has its signs counted.
type density int

const (
	sparse density = iota // one pair of blocks in sparseStep, each word at a quarter of the lags
	dense                 // all, at every lag
)

// isLopsided reports flips with so few of one face that a subsample would hold too few pairs that differ.
func isLopsided(heads, flips int) bool {
	const rareOneIn = 16
	return min(heads, flips-heads) < flips/rareOneIn
}

// A signCounter is the memory for counting signs.
type signCounter struct {
	first, second kernel.Buffer // the earlier and the later flips of the pairs
}

// count fills in the counts of a window. It also screens the pairs for two faults
// that signs do not show, and reports a hit.
func (s *signCounter) count(counts *lagCounts, window bitpack.Bits, lanes int, d density) (hit bool) {
	var signs kernel.Signs
	pairs := s.addSigns(&signs, window, lanes, d)
	if d == sparse && isLopsided(signs.Heads, 2*pairs) {
		signs = kernel.Signs{}
		pairs = s.addSigns(&signs, window, lanes, dense)
	}
	for lag, known := range signs.Known {
		opposed := signs.Opposed[lag]
		// The product of two signs has a mean of the correlation times the share of pairs that differ.
		scale := math.Sqrt(float64(known) * float64(signs.Pairs[lag]))
		counts[lag] = signCount{plus: int32(known - opposed), minus: int32(opposed), scale: float32(scale)}
	}
	if lanes == 1 {
		return screenDiscordance(&signs, pairs)
	}
	return s.screenLaneMemory(&signs, pairs, window, lanes)
}

// addSigns pairs up flips and counts their signs. It returns the number of pairs.
func (s *signCounter) addSigns(signs *kernel.Signs, flips bitpack.Bits, lanes int, d density) (pairs int) {
	turns, step := kernel.SignTurns, 1
	if d == sparse {
		turns, step = 1, sparseStep
	}
	addBlocks := func(first, second []byte, blocks, stride int) {
		blocks = (blocks + step - 1) / step
		for turn := range turns {
			kernel.Active().AddSigns(signs, first, second, blocks, step*stride, turn)
		}
		pairs += blocks * signBlockBits
	}

	// If the lanes divide a block, each block is paired with the next where it lies.
	done := 0
	if blocks := flips.Len / (2 * signBlockBits); blocks > 0 && signBlockBits%lanes == 0 {
		addBlocks(flips.Data, flips.Data[kernel.SignBytes:], blocks, 2*kernel.SignBytes)
		done = 2 * blocks * signBlockBits
	}

	s.copyPairs(flips, done, lanes)
	first, second := s.first.Bytes(), s.second.Bytes()
	n := s.first.Len()
	addBlocks(first, second, n/signBlockBits, kernel.SignBytes)
	for i := n &^ (signBlockBits - 1); i < n; i += 64 {
		signs.AddWord(kernel.Peek(first, i), kernel.Peek(second, i), min(n-i, 64))
	}
	return pairs + n%signBlockBits
}

// copyPairs deals the flips from bit at on into the two buffers, so that equal places are in one lane.
func (s *signCounter) copyPairs(flips bitpack.Bits, at, lanes int) {
	s.first.Truncate(0)
	s.second.Truncate(0)
	usualRows := max(pairDistance/lanes, 1)
	for flips.Len-at >= 2*lanes {
		rowsLeft := (flips.Len - at) / lanes
		apart := min(usualRows, rowsLeft/2) * lanes
		s.first.Append(flips.Data, at, at+apart)
		s.second.Append(flips.Data, at+apart, at+2*apart)
		at += 2 * apart
	}
}

// screenDiscordance reports pairs that differ far more or less often than their
// bias implies. A pattern whose period divides their distance leaves no signs to count.
func screenDiscordance(signs *kernel.Signs, pairs int) (hit bool) {
	const driftAllowance = 0.1 // a bias that wanders makes pairs a little more alike
	heads := float64(signs.Heads)
	expected := heads * (1 - heads/float64(max(2*pairs, 1)))
	deviation := math.Abs(float64(signs.Differ) - expected)
	return deviation > driftAllowance*expected && deviation*deviation > screeningChiSquare*expected
}

// screenLaneMemory reports flips that are more or less like their neighbours in a
// lane than like their partners in the pairs, which are further off.
func (s *signCounter) screenLaneMemory(signs *kernel.Signs, pairs int, flips bitpack.Bits, lanes int) (hit bool) {
	if pairs == 0 {
		return false
	}
	next := &s.first // each flip's successor in its lane
	next.Truncate(0)
	next.Append(flips.Data, lanes, flips.Len)
	neighbours := next.Len() &^ 7

	// near and far count the neighbours and the pairs in which both flips are heads.
	near := float64(kernel.Active().CommonOnes(next.Bytes()[:neighbours/8], flips.Data))
	far := float64(signs.Heads-signs.Differ) / 2
	ratio := float64(neighbours) / float64(pairs)
	deviation := near - ratio*far
	variance := near + ratio*ratio*far
	return deviation*deviation > screeningChiSquare*variance
}
