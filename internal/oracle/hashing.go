package oracle

import (
	"crypto/sha256"
	"math/big"
)

// Hashed returns hash run on each whole block of so many flips.
func Hashed(hash Method, block int) Method {
	return func(flips Flips) (out Flips) {
		for _, one := range blocks(flips, block) {
			out = append(out, hash(one)...)
		}
		return out
	}
}

// Digest is the first m bits of the SHA-256 of a block.
func Digest(m int) Method {
	return func(block Flips) Flips {
		digest := sha256.Sum256(Pack(block))
		return Unpack(digest[:], m)
	}
}

// ToeplitzBit is bit i of the m that Toeplitz gives for a block.
func ToeplitzBit(seed, block Flips, m, i int) (bit byte) {
	size := len(block) + m - 1
	for j, flip := range block {
		bit ^= flip & seed[(i-j+size)%size]
	}
	return bit
}

// Toeplitz multiplies a block by the matrix of m rows that the seed gives.
func Toeplitz(seed Flips, m int) Method {
	return func(block Flips) (out Flips) {
		for i := range m {
			out = append(out, ToeplitzBit(seed, block, m, i))
		}
		return out
	}
}

// ModifiedToeplitz adds a block's last m flips to Toeplitz of the others.
func ModifiedToeplitz(seed Flips, m int) Method {
	return func(block Flips) Flips {
		out := Toeplitz(seed, m)(block[:len(block)-m])
		for i, flip := range block[len(block)-m:] {
			out[i] ^= flip
		}
		return out
	}
}

// HashingByName returns a hashing method with its default sizes, for a min-entropy
// that is written as a decimal.
func HashingByName(name, minEntropy string, width int, seed Flips) Method {
	h, _ := new(big.Rat).SetString(minEntropy)
	held := func(samples int) int { return int(int64(samples) * h.Num().Int64() / h.Denom().Int64()) }
	samples := 1
	if name == "sha256" {
		for held(samples) < 320 {
			samples++
		}
		return Hashed(Digest(256), samples*width)
	}
	for held(samples) < 4096 {
		samples *= 2
	}
	family := map[string]func(Flips, int) Method{"toeplitz": Toeplitz, "toeplitz:modified": ModifiedToeplitz}[name]
	return Hashed(family(seed, held(samples)-128), samples*width)
}
