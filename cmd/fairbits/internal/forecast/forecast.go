// Package forecast says how much input a job takes. Short frames yield much less
// than long ones, in a way of its own for each method and model, so it runs the
// job's stream on a simulated source. It never sees a real sample.
package forecast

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

// A Job is how flips or rolls are to be turned into fair bits.
type Job struct {
	Options []stream.Option
	// FlipsPerBit is set if A3, which makes no fair bits, would draw from a coin.
	FlipsPerBit float64
}

// A FairSource is a die, or a coin if it has no sides.
type FairSource struct {
	Sides int
	Width int // flips of a coin in one sample, or 0 for 1
}

// simulate returns count rolls of the die, or count flips of the coin.
func (s FairSource) simulate(count int, seed uint64) (io.Reader, error) {
	width := bits.Len(uint(s.Sides))
	lowest, values := 1, s.Sides
	if s.Sides == 0 {
		width = max(s.Width, 1)
		lowest, values = 0, 1<<width
		count /= width
	}
	random := rand.New(rand.NewPCG(seed, 0))
	var data []byte
	for range count {
		data = binary.BigEndian.AppendUint16(data, uint16(lowest+random.IntN(values)))
	}
	return source.NewReader(bytes.NewReader(data), source.WithFormat("u16be"), source.WithWidth(width), source.WithoutDecompression())
}

// yield returns the fair bits of one trial, or 0 if the options do not suit the source.
func (j Job) yield(count int, s FairSource, seed uint64, more ...stream.Option) int64 {
	src, err := s.simulate(count, seed)
	if err != nil {
		return 0
	}
	unchecked := []stream.Option{stream.WithCheck(stream.CheckOff), stream.WithConcurrency(1)}
	fair, err := stream.NewReader(src, slices.Concat(j.Options, more, unchecked)...)
	if err != nil {
		return 0
	}
	_, _ = fair.WriteTo(io.Discard) // what came before an error counts
	return fair.Stats().BitsOut
}

// yields returns the fair bits of each trial, in rising order.
func (j Job) yields(count int, s FairSource) (made [trials]int64) {
	for i := range made {
		made[i] = j.yield(count, s, uint64(i))
	}
	slices.Sort(made[:])
	return made
}

// SamplesFor returns the flips or rolls that will most likely give the fair bits,
// or 0 if it cannot tell.
func (j Job) SamplesFor(wantedBits float64, s FairSource) int64 {
	if j.drawsByA3(s) {
		return roundUp(wantedBits * j.FlipsPerBit)
	}
	poorest := func(count int) float64 { return float64(j.yields(count, s)[0]) }
	most := poorest(longestTrial)
	switch {
	case most == 0:
		return 0
	case most < wantedBits:
		return roundUp(longestTrial * wantedBits / most)
	}
	enough := sort.Search(longestTrial, func(count int) bool { return poorest(count) >= wantedBits })
	return roundUp(float64(enough))
}

func (j Job) drawsByA3(s FairSource) bool { return j.FlipsPerBit > 0 && s.Sides == 0 && s.Width <= 1 }

// RelativeYield returns the yield of a real source as a share of that of s, from the
// sizes of its batches and the fair bits that they made.
func (j Job) RelativeYield(madeBits int64, batches []int, s FairSource) float64 {
	if j.drawsByA3(s) {
		return 1
	}
	// Adding these to both keeps the luck of a few rolls from counting for much.
	const priorBits = 16
	var expected float64
	for _, count := range batches {
		tried := min(count, longestTrial)
		median := j.yields(tried, s)[trials/2]
		expected += float64(median) * float64(count) / float64(tried)
	}
	return (float64(madeBits) + priorBits) / (expected + priorBits)
}

// roundUp returns the next multiple of 5, as no forecast is finer, or 0 for a
// number that is out of all reach.
func roundUp(samples float64) int64 {
	if samples > 1e15 {
		return 0
	}
	return 5 * int64(math.Ceil(samples/5))
}
