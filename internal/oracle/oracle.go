// Package oracle follows docs/format.md one flip at a time, with none of the
// code that it is there to check. Only tests import it.
package oracle

import (
	"math/big"
	"math/bits"
	"slices"
)

// Flips holds one flip, or one bit of output, in each element.
type Flips = []byte

// A Method maps a sequence of flips to its fair bits.
type Method func(Flips) Flips

// Unpack returns the first n bits of data.
func Unpack(data []byte, n int) Flips {
	flips := make(Flips, n)
	for i := range flips {
		flips[i] = data[i/8] >> (7 - i%8) & 1
	}
	return flips
}

// Pack packs flips, with zeros to complete the last byte.
func Pack(flips Flips) []byte {
	data := make([]byte, (len(flips)+7)/8)
	for i, flip := range flips {
		data[i/8] |= flip << (7 - i%8)
	}
	return data
}

// WholeBytes packs flips, less a last partial byte.
func WholeBytes(flips Flips) []byte { return Pack(flips[:len(flips)/8*8]) }

// Heads counts the ones.
func Heads(flips Flips) (heads int) {
	for _, flip := range flips {
		heads += int(flip)
	}
	return heads
}

// Framed returns method run on each frame of so many flips.
func Framed(method Method, frame int) Method {
	return func(flips Flips) (out Flips) {
		for one := range slices.Chunk(flips, frame) {
			out = append(out, method(one)...)
		}
		return out
	}
}

func blocks(flips Flips, size int) []Flips {
	return slices.AppendSeq(make([]Flips, 0, len(flips)/size), slices.Chunk(flips[:len(flips)/size*size], size))
}

func lowBits(value uint64, n int) (out Flips) {
	for i := n - 1; i >= 0; i-- {
		out = append(out, byte(value>>i&1))
	}
	return out
}

func uniformBits(value, size uint64) Flips { return lowBits(value, bits.Len64(value^size)-1) }

func large(n uint64) *big.Int { return new(big.Int).SetUint64(n) }
