package testkit

import (
	"io"
	"math"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source"
)

// Echoes returns size bytes of flips, each of which has a correlation with the one lag before it.
func Echoes(bias, correlation float64, lag int, seed uint64, size int) []byte {
	flips := make([]byte, size)
	Must(io.ReadFull(Must(source.NewSimulator(bias, 0, ^seed)), flips))
	// A flip is a copy with a chance of the correlation.
	random := Random(seed)
	gap := func() int { return int(random.ExpFloat64() / -math.Log1p(-correlation)) }
	for i := lag + gap(); i < 8*size; i += 1 + gap() {
		earlier := flips[(i-lag)/8] >> (7 - (i-lag)%8) & 1
		flips[i/8] = flips[i/8]&^(0x80>>(i%8)) | earlier<<(7-i%8)
	}
	return flips
}

// Samples packs the low bits of count values, and drops a last partial byte.
func Samples(width, count int, value func(i int) int) []byte {
	var packed kernel.Buffer
	for i := range count {
		packed.Put(uint64(value(i))&(1<<width-1), width)
	}
	return packed.Bytes()[:packed.Len()/8]
}
