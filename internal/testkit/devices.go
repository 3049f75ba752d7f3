package testkit

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// These are faulty devices, each of which can be made in many shapes and sizes.

// Random returns a generator that is the same for the same seed.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// Pack packs the low bits of the values, and drops a last partial byte.
func Pack(width int, values []int) []byte {
	return Samples(width, len(values), func(i int) int { return values[i] })
}

// Uniform returns count independent values below size.
func Uniform(seed uint64, size, count int) []int {
	random, values := Random(seed), make([]int, count)
	for i := range values {
		values[i] = random.IntN(size)
	}
	return values
}

// Bytes returns size uniform bytes.
func Bytes(seed uint64, size int) []byte { return Pack(8, Uniform(seed, 256, size)) }

// Tone returns count readings of a sine with normal noise on top, rounded to whole steps.
func Tone(seed uint64, count int, middle, swing, period, noise float64) []int {
	random, readings := Random(seed), make([]int, count)
	for i := range readings {
		signal := middle + swing*math.Sin(2*math.Pi*float64(i)/period)
		readings[i] = int(math.Round(signal + noise*random.NormFloat64()))
	}
	return readings
}

// Stale returns count buffers of uniform bytes, each of which is the one before it with some chance.
func Stale(seed uint64, size, count int, chance float64) []byte {
	random, data := Random(^seed), Bytes(seed, size*count)
	for at := size; at < len(data); at += size {
		if random.Float64() < chance {
			copy(data[at:at+size], data[at-size:])
		}
	}
	return data
}

// Draws returns rounds of so many balls from an urn, which is refilled after each round.
func Draws(seed uint64, urn, drawn, rounds int) (balls []int) {
	random := Random(seed)
	for range rounds {
		balls = append(balls, random.Perm(urn)[:drawn]...)
	}
	return balls
}

// Register returns size bytes from a shift register, in which each bit is the XOR
// of those at some distances before it. The last distance is the longest.
func Register(seed uint64, size int, distances ...int) []byte {
	flips := Uniform(seed, 2, 8*size)
	flips[0] = 1
	for i := distances[len(distances)-1]; i < len(flips); i++ {
		flips[i] = 0
		for _, distance := range distances {
			flips[i] ^= flips[i-distance]
		}
	}
	return Pack(1, flips)
}

// WithCRC returns count records of uniform bytes, each followed by its CRC-32.
func WithCRC(seed uint64, size, count int) (data []byte) {
	for payload := range slices.Chunk(Bytes(seed, size*count), size) {
		data = append(data, payload...)
		data = binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(payload))
	}
	return data
}

// WithParity returns count uniform words of a width, whose last bit makes their parity even.
func WithParity(seed uint64, width, count int) []byte {
	words := Uniform(seed, 1<<(width-1), count)
	return Samples(width, count, func(i int) int { return words[i]<<1 | bits.OnesCount(uint(words[i]))%2 })
}
