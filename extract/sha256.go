package extract

import (
	"cmp"
	"crypto/sha256"
	"errors"

	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	digestBits = 8 * sha256.Size
	// fullEntropyMargin is the surplus at which NIST grants a vetted conditioner's output full entropy.
	fullEntropyMargin = 64
)

// SHA256 returns the method that writes the SHA-256 digest of each block, with
// zeros after the block up to a whole byte. It needs no seed, and its output is as
// good as SHA-256 is: no theorem bounds its distance from uniform.
//
// Output is 256 bits, or the first bits of those. The default Block is the fewest
// samples that hold 64 bits of min-entropy more than that.
func SHA256(h Hashing) (*Hash, error) {
	if h.Epsilon != 0 {
		return nil, errors.New("extract: sha256 can promise no epsilon; leave it out, or use Toeplitz")
	}
	h.Output = cmp.Or(h.Output, digestBits)
	h, err := h.resolve(margin{bits: whole(fullEntropyMargin), mostOutput: digestBits})
	if err != nil {
		return nil, err
	}
	return &Hash{"sha256", h, func() blockHasher { return digester{h.Output} }}, nil
}

type digester struct{ bits int }

func (d digester) Hash(dst *kernel.Buffer, block []byte) {
	digest := sha256.Sum256(block)
	dst.Append(digest[:], 0, d.bits)
}
