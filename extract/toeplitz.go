package extract

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/fairbits/fairbits/internal/kernel"
)

// DefaultEpsilon is how far from uniform the output of one Toeplitz block may be.
const DefaultEpsilon = 0x1p-64

// Toeplitz returns the method that multiplies each block of n bits by a Toeplitz
// matrix of m = Output rows. It reads the first n + m - 1 bits of seed, and entry
// (i, j) is bit (i - j) mod (n + m - 1) of those. A seed that is short, text or
// plainly not random gives a [*SeedError].
//
// The seed must be uniform and independent of the source, as [crypto/rand.Reader]
// is. It may be public and used again. By the leftover hash lemma, b blocks are
// then within b times Epsilon of uniform, even to someone who knows the seed.
//
// Output is at most Block × MinEntropy - 2 log2(1/Epsilon). The default Block is
// the least power of two at which that margin is at most 1/32 of the entropy or,
// if Output is set, the fewest samples that give it. The time for a block grows
// as n to the power 1.585.
func Toeplitz(h Hashing, seed io.Reader) (*Hash, error) {
	return toeplitz("toeplitz", h, seed, false)
}

// ModifiedToeplitz is [Toeplitz] on the first n - m bits of each block, with the
// last m added to the result. It has the same guarantee, is faster, and reads
// n - 1 bits of seed.
func ModifiedToeplitz(h Hashing, seed io.Reader) (*Hash, error) {
	return toeplitz("toeplitz:modified", h, seed, true)
}

func toeplitz(name string, h Hashing, seed io.Reader, modified bool) (*Hash, error) {
	epsilon := cmp.Or(h.Epsilon, DefaultEpsilon)
	if !(epsilon > 0 && epsilon < 1) {
		return nil, fmt.Errorf("extract: epsilon %v is not above 0 and below 1", epsilon)
	}
	if h.MinEntropy != 0 {
		h.Epsilon = epsilon
	} else if h.Epsilon != 0 {
		return nil, fmt.Errorf("extract: %s can promise no epsilon without a min-entropy; set MinEntropy", name)
	}
	h, err := h.resolve(leftoverMargin(epsilon))
	if err != nil {
		return nil, err
	}
	columns := h.blockBits()
	if modified {
		columns -= h.Output
	}
	diagonals, err := readSeed(seed, columns+h.Output-1)
	if err != nil {
		return nil, err
	}
	matrix := kernel.NewToeplitz(diagonals, h.Output, columns, modified)
	return &Hash{name, h, func() blockHasher { return kernel.Active().NewMultiplier(matrix) }}, nil
}

// leftoverMargin is that of the leftover hash lemma.
func leftoverMargin(epsilon float64) margin {
	const (
		// A logarithm's last digits differ between processors, and must not change the output.
		logPlaces = 9
		// A default block holds this many times the margin.
		margins = 32
	)
	bits := decimal(-math.Log2(epsilon), logPlaces)
	bits.Add(bits, bits)
	return margin{bits: bits, mostOutput: MaxBlockBits, block: func(entropy *big.Rat) *big.Int {
		least := samplesHolding(new(big.Rat).Mul(bits, whole(margins)), entropy)
		one := big.NewInt(1)
		return least.Lsh(one, uint(least.Sub(least, one).BitLen()))
	}}
}
