// Package extract turns biased flips in memory into exactly uniform bits and
// integers, with no seed and no knowledge of the bias. Package stream runs the
// same methods on an io.Reader.
//
// Exact means: among equally likely inputs, all outputs of one length occur
// equally often. That holds under a model. By default the flips are
// independent and share one bias; [Modelled] widens this to loaded dice, Markov
// sources and interleaved sources. On input that breaks its model a method
// gives output that looks fine and is not uniform.
//
// For a source that fits no model, [SHA256], [Toeplitz] and [ModifiedToeplitz]
// hash blocks of a stated min-entropy. Their output is close to uniform, not exact.
//
// A [Method] is safe for concurrent use. An [Extractor] or an [A3] is not.
package extract

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A Method is a way to turn flips into fair bits.
//
// One that needs more than two flips to give anything may also have a method
// MinFlips() int, which lets a stream refuse frames that are too short.
type Method interface {
	// Name returns the name as [ByName] takes it.
	Name() string
	// NewExtractor returns the method's working state for one goroutine.
	NewExtractor() Extractor
}

// An Extractor runs a method on one sequence of flips after another.
type Extractor interface {
	// Extract appends the fair bits of a whole sequence to dst, and returns the
	// number of blocks that it dropped, or 0 if the method has no blocks. The
	// bits depend on nothing but flips, which it must neither change nor keep.
	Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int)
}

// A LocalExtractor can give output before its sequence ends, because each bit
// comes from a short stretch of flips. The bias then needs to hold still only
// within such a stretch.
type LocalExtractor interface {
	Extractor
	// Advance is given the sequence so far, longer with each call, and appends
	// the bits that it newly determines. A call of Extract with the whole
	// sequence then appends the remaining ones. Each counts only the blocks
	// that it dropped itself.
	Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int)
}

// builtin is the Method behind every constructor of this package.
type builtin struct {
	name     string
	minFlips int
	start    func(kernel.Tier) Extractor
}

func (m *builtin) Name() string            { return m.name }
func (m *builtin) MinFlips() int           { return m.minFlips }
func (m *builtin) NewExtractor() Extractor { return m.start(kernel.Active()) }

// buffer opens a Writer to the kernels.
func buffer(w *bitpack.Writer) *kernel.Buffer { return (*kernel.Buffer)(w) }

// sized returns s with length n, in new memory only if it must grow.
func sized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, n+n/8)
}
