package cli

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

const (
	// trials is how many simulated frames judge a length. The poorest counts, so
	// most real frames do as well.
	trials = 9
	// longestTrial is in samples. Beyond it the yield is taken to grow in proportion.
	longestTrial = 4096
)

// A forecast says how many flips or rolls a job takes. Short frames yield much less
// than long ones, in a way of its own for each method and model, so it runs the
// job's stream on a simulated source. It never sees a real sample.
type forecast struct {
	options []stream.Option
	// flipsPerBit is set if A3, which makes no fair bits, would draw from a coin.
	flipsPerBit float64
}

// A fairSource is a die, or a coin if it has no sides.
type fairSource struct {
	sides int
	width int // flips of a coin in one sample, or 0 for 1
}

func (s fairSource) simulate(count int, seed uint64) (io.Reader, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	width, lowest, values := bits.Len(uint(s.sides)), 1, s.sides
	if s.sides == 0 {
		width = max(s.width, 1)
		count, lowest, values = count/width, 0, 1<<width
	}
	var data []byte
	for range count {
		data = binary.BigEndian.AppendUint16(data, uint16(lowest+random.IntN(values)))
	}
	return source.NewReader(bytes.NewReader(data), source.WithFormat("u16be"), source.WithWidth(width), source.WithoutDecompression())
}

// yield returns the fair bits of one trial, or 0 if the options do not suit the source.
func (f forecast) yield(count int, s fairSource, seed uint64, more ...stream.Option) int64 {
	src, err := s.simulate(count, seed)
	if err != nil {
		return 0
	}
	fair, err := stream.NewReader(src, slices.Concat(f.options, more, []stream.Option{stream.WithCheck(stream.CheckOff), stream.WithConcurrency(1)})...)
	if err != nil {
		return 0
	}
	_, _ = fair.WriteTo(io.Discard) // what came before an error counts
	return fair.Stats().BitsOut
}

// yields returns the fair bits of each trial, in rising order.
func (f forecast) yields(count int, s fairSource) (made [trials]int64) {
	for i := range made {
		made[i] = f.yield(count, s, uint64(i))
	}
	slices.Sort(made[:])
	return made
}

// samplesFor returns the flips or rolls that will most likely give the fair bits,
// or 0 if it cannot tell.
func (f forecast) samplesFor(wanted float64, s fairSource) int64 {
	if f.byA3(s) {
		return roundUp(wanted * f.flipsPerBit)
	}
	switch most := float64(f.yields(longestTrial, s)[0]); {
	case most == 0:
		return 0
	case most < wanted:
		return roundUp(longestTrial * wanted / most)
	}
	return roundUp(float64(sort.Search(longestTrial, func(count int) bool { return float64(f.yields(count, s)[0]) >= wanted })))
}

func (f forecast) byA3(s fairSource) bool { return f.flipsPerBit > 0 && s.sides == 0 && s.width <= 1 }

// share returns the yield of the real source as a share of that of s, from the
// fair bits that its batches made.
func (f forecast) share(made int64, batches []int, s fairSource) float64 {
	if f.byA3(s) {
		return 1
	}
	// Adding these to both keeps the luck of a few rolls from counting for much.
	const priorBits = 16
	var expected float64
	for _, count := range batches {
		tried := min(count, longestTrial)
		expected += float64(f.yields(tried, s)[trials/2]) * float64(count) / float64(tried)
	}
	return (float64(made) + priorBits) / (expected + priorBits)
}

// roundUp returns the next multiple of 5, as no forecast is finer, or 0 for a
// number that is out of all reach.
func roundUp(samples float64) int64 {
	if samples > 1e15 {
		return 0
	}
	return 5 * int64(math.Ceil(samples/5))
}
