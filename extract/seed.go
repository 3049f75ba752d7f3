package extract

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/readerr"
)

// A SeedError reports a seed that is too short, or plainly not uniform bytes. A
// uniform seed of the right length is refused less than once in 2^40.
type SeedError struct {
	Fault string // what is wrong, in words
	Bytes int    // that the seed must have
}

func (e *SeedError) Error() string { return "extract: the seed " + e.Fault }

// readSeed returns the bytes that hold the first n bits of src, and reads no more.
func readSeed(src io.Reader, n int) ([]byte, error) {
	seed := make([]byte, kernel.Bytes(n))
	if src == nil {
		return nil, &SeedError{"is missing", len(seed)}
	}
	got, err := io.ReadFull(countChecker{src}, seed)
	if err != nil && err != io.EOF && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("extract: cannot read the seed: %w", err)
	}
	var fault string
	switch {
	case isText(seed[:got]):
		fault = "is text, not raw bytes"
	case got < len(seed):
		fault = fmt.Sprintf("is too short: it has %d of the %d bytes that these blocks need", got, len(seed))
	case isUneven(seed):
		fault = "is plainly not random: some patterns of its bits are far too common"
	case repeatsItself(seed):
		fault = "is plainly not random: a part of it comes twice"
	default:
		return seed, nil
	}
	return nil, &SeedError{fault, len(seed)}
}

// Each test of a seed refuses at most one uniform seed in 2^evidenceBits.
const evidenceBits = 44

func isText(seed []byte) bool {
	const textBytes = '~' - ' ' + 1 + 3
	isBinary := func(b byte) bool { return (b < ' ' || b > '~') && b != '\t' && b != '\n' && b != '\r' }
	return float64(len(seed))*math.Log2(256.0/textBytes) >= evidenceBits && !slices.ContainsFunc(seed, isBinary)
}

// isUneven looks at the seed in four ways, in each of which a uniform one is
// independent and uniform symbols: as bits, as bytes, and as the changes of each.
func isUneven(seed []byte) bool {
	var bits, bitChanges [2]int
	var bytes, byteChanges [256]int
	var last byte
	for _, b := range seed {
		bytes[b]++
		byteChanges[b-last]++
		changes := b ^ (b>>1 | last<<7)
		for i := range 8 {
			bits[b>>i&1]++
			bitChanges[changes>>i&1]++
		}
		last = b
	}
	return max(savedBits(bits[:]), savedBits(bitChanges[:]), savedBits(bytes[:]), savedBits(byteChanges[:])) >= evidenceBits
}

// savedBits returns by how much the Krichevsky-Trofimov code shortens symbols with
// these counts. No code saves k bits on more than one string in 2^k.
func savedBits(counts []int) float64 {
	logGamma := func(x float64) float64 {
		v, _ := math.Lgamma(x)
		return v
	}
	var total, logChance float64
	for _, count := range counts {
		total += float64(count)
		logChance += logGamma(float64(count)+0.5) - logGamma(0.5)
	}
	symbols := float64(len(counts))
	logChance -= logGamma(total+symbols/2) - logGamma(symbols/2)
	return total*math.Log2(symbols) + logChance/math.Ln2
}

// repeatsItself finds any 31 bytes that come twice, as in a seed that was padded
// or made of copies. Even the longest seed has under 2^48 pairs of places to match.
func repeatsItself(seed []byte) bool {
	const piece = 16
	seen := make(map[[piece]byte]bool, len(seed)/piece)
	for at := 0; at+piece <= len(seed); at++ {
		here := [piece]byte(seed[at:])
		if seen[here] {
			return true
		}
		if at%piece == 0 {
			seen[here] = true
		}
	}
	return false
}

// A countChecker keeps io.ReadFull from a panic on a source that returns an impossible count.
type countChecker struct{ io.Reader }

func (c countChecker) Read(p []byte) (int, error) { return readerr.Read(c.Reader, p) }
