package predict

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
)

func samplesOf(data []byte, width, channels int) Samples {
	return Samples{Bits: bitpack.Bits{Data: data, Len: 8 * len(data) / width * width}, Width: width, Channels: channels}
}

func interleaved(channels ...[]int) (all []int) {
	for i := range channels[0] {
		for _, channel := range channels {
			all = append(all, channel[i])
		}
	}
	return all
}

func mapped(values []int, f func(int) int) []int {
	for i, value := range values {
		values[i] = f(value)
	}
	return values
}

func withNoise(t *testing.T, data []byte, chance float64) []byte {
	for i, noise := range testkit.Chain(t, chance, 0, 7, len(data)) {
		data[i] ^= noise
	}
	return data
}

func TestEachFamilyIsCodedCloseToItsEntropy(t *testing.T) {
	tone := func(width int, middle, swing, period, noise float64) []byte {
		return testkit.Pack(width, testkit.Tone(1, 6000, middle, swing, period, noise))
	}
	rolls := testkit.Uniform(1, 20, 3000)
	for name, c := range map[string]struct {
		Samples
		text string
		most float64 // bits for each bit of input
	}{
		"a slow tone":          {samplesOf(tone(10, 500, 300, 911.7, 1), 10, 1), "smooth", 2.7 / 10},
		"a signed tone":        {samplesOf(tone(16, 0, 9000, 7.31, 4), 16, 1), "smooth", 4.6 / 16},
		"a tone as bytes":      {samplesOf(tone(8, 128, 100, 31.7, 2), 1, 1), "smooth", 3.5 / 8},
		"a tone as words":      {samplesOf(tone(16, 30000, 20000, 113.3, 2), 1, 1), "smooth", 3.7 / 16},
		"unwired low bits":     {samplesOf(testkit.Pack(14, mapped(testkit.Tone(1, 6000, 500, 300, 77.7, 1), func(v int) int { return v << 4 })), 14, 1), "smooth", 2.7 / 14},
		"three channels":       {samplesOf(testkit.Pack(12, interleaved(testkit.Tone(1, 3000, 900, 800, 19.1, 1), testkit.Tone(2, 3000, 3000, 50, 301.3, 1), testkit.Tone(3, 3000, 2000, 999, 5.3, 1))), 12, 3), "smooth", 2.9 / 12},
		"stale triples":        {samplesOf(testkit.Stale(1, 3, 5000, 0.2), 1, 1), "copies", 0.86},
		"stale long buffers":   {samplesOf(testkit.Stale(1, 1000, 60, 0.3), 1, 1), "copies", 0.8},
		"held samples":         {samplesOf(testkit.Stale(1, 1, 9000, 0.8), 8, 1), "copies", 0.32},
		"pasted rolls":         {samplesOf(testkit.Pack(5, slices.Concat(rolls, rolls[333:1334])), 5, 1), "copies", 0.75 * 4.5 / 5},
		"a lottery":            {samplesOf(testkit.Pack(6, testkit.Draws(1, 45, 6, 4000)), 6, 1), "seldom comes again", 5.48 / 6},
		"small decks":          {samplesOf(testkit.Pack(3, testkit.Draws(1, 7, 7, 300)), 3, 1), "seldom comes again", 2.5 / 3},
		"a short register":     {samplesOf(testkit.Register(1, 500, 14, 15), 1, 1), "shift register", 0.02},
		"a long register":      {samplesOf(testkit.Register(1, 3000, 99, 101, 126, 128), 1, 1), "shift register", 0.01},
		"a noisy register":     {samplesOf(withNoise(t, testkit.Register(1, 9000, 18, 23), 0.002), 1, 1), "shift register", 0.07},
		"a register as words":  {samplesOf(testkit.Register(1, 3000, 39, 58), 16, 1), "shift register", 0.01},
		"long records":         {samplesOf(testkit.WithCRC(1, 60, 2000), 1, 1), "CRC", 0.96},
		"records, from midway": {samplesOf(testkit.WithCRC(1, 9, 2000)[5:], 1, 1), "CRC", 0.72},
		"parity in 11 bits":    {samplesOf(testkit.WithParity(1, 11, 4000), 1, 1), "parity", 0.92},
		"few byte values":      {samplesOf(testkit.Pack(8, mapped(testkit.Uniform(1, 16, 4000), func(v int) int { return v * 37 })), 1, 1), "more often", 0.52},
	} {
		shortest := Shortest(All(c.Samples, Deep))
		if rate := shortest.Bits / float64(c.Len); rate > c.most || !strings.Contains(shortest.Text, c.text) {
			t.Errorf("%s: %.4f bits a bit, want %.4f, as %s", name, rate, c.most, shortest.Text)
		}
	}
}

func TestNoCodeBeatsTheTruthOnSoundFlips(t *testing.T) {
	const luck = 20 // bits, which a code saves once in a million times
	for _, bias := range []float64{0.5, 0.3, 0.001} {
		for seed := range uint64(30) {
			s := samplesOf(testkit.Chain(t, bias, 0, seed, 1+int(seed*seed*seed)), []int{1, 1, 3, 8, 16}[seed%5], 1+int(seed%2))
			heads := float64(s.Ones())
			truth := -heads*math.Log2(bias) - (float64(s.Len)-heads)*math.Log2(1-bias)
			for _, p := range All(s, Ordinary) {
				if p.Bits < truth-luck {
					t.Errorf("bias %v, seed %d: %.0f bits for %.0f, as %s", bias, seed, p.Bits, truth, p.Text)
				}
			}
		}
	}
}

func TestOnlyAToneWithoutNoiseIsCalledNoiseless(t *testing.T) {
	for _, period := range []float64{9.137, 61.71, 417.3} {
		for noise, want := range map[float64]bool{0: true, 0.3: false, 5: false} {
			all := All(samplesOf(testkit.Pack(12, testkit.Tone(1, 8000, 2000, 1900, period, noise)), 12, 1), Light)
			if got := slices.ContainsFunc(all, func(p Prediction) bool { return p.IsNoiseless }); got != want {
				t.Errorf("a period of %v with noise %v: got %v", period, noise, got)
			}
		}
	}
}
