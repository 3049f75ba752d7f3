package fairbits_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

// benchEntropy is a little under the min-entropy of the flips.
const benchEntropy = 0.5

func hashed(method extract.Method) func(io.Reader) (io.Reader, error) {
	return func(src io.Reader) (io.Reader, error) { return stream.NewReader(src, stream.WithMethod(method)) }
}

func benchToeplitz(b *testing.B, flips []byte, block int) {
	b.Helper()
	h := extract.Hashing{MinEntropy: benchEntropy, Block: block}
	for _, build := range []func(extract.Hashing, io.Reader) (*extract.Hash, error){extract.Toeplitz, extract.ModifiedToeplitz} {
		method := testkit.Must(build(h, bytes.NewReader(testkit.Flips(b, 0.5, 4<<20))))
		b.Run(method.Name(), func(b *testing.B) { share(b, flips, hashed(method)) })
	}
}

func BenchmarkHashing(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	testkit.EachTier(b, func(b *testing.B) { benchToeplitz(b, flips, 0) })

	method := testkit.Must(extract.SHA256(extract.Hashing{MinEntropy: benchEntropy}))
	b.Run("sha256", func(b *testing.B) { share(b, flips, hashed(method)) })
	b.Run("sha256/bare", func(b *testing.B) {
		b.SetBytes(benchBytes)
		against(b, "of-crypto/sha256", func() {
			for block := range slices.Chunk(flips, method.Hashing().Block/8) {
				sha256.Sum256(block)
			}
		}, func() {
			r, err := hashed(method)(plain(flips))
			drain(b, r, err)
		})
	})
}

// Blocks four times as long take 2.25 times as long for each bit, where a quadratic method would take 4.
func BenchmarkLongBlocks(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	for size := 16; size <= 24; size += 2 {
		b.Run(fmt.Sprint("2^", size), func(b *testing.B) { benchToeplitz(b, flips, 1<<size) })
	}
}
