package monitor

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// testOutput hands data to a test in frames of so many bits, and returns the first finding.
func testOutput(data []byte, frameBits int, alpha float64) *fit.Finding {
	test := NewOutputTest(alpha)
	for at := 0; at < 8*len(data); at += frameBits {
		if f := test.Add(Output{Data: data, From: at, To: min(at+frameBits, 8*len(data))}); f != nil {
			return f
		}
	}
	return test.End()
}

func TestOutputThatIsNotFairIsFoundInFramesOfAnyLength(t *testing.T) {
	fair := testkit.Bytes(1, 3000)
	for phrase, data := range map[string][]byte{
		"% ones":         testkit.Flips(t, 0.47, 6000),
		"bits 13 apart":  testkit.Echoes(0.5, 0.04, 13, 1, 8000),
		"some bytes":     testkit.WithParity(1, 8, 2000),
		"repeats itself": slices.Concat(fair[:64], fair[:32], fair[96:]),
	} {
		for _, frameBits := range []int{8, 1000, 1 << 20} {
			if isRepeat := phrase == "repeats itself"; isRepeat && frameBits == 8 {
				continue // a repeat is sought within one batch, and the first are short
			}
			if f := testOutput(data, frameBits, 1e-10); f == nil || f.Kind != fit.Output || !strings.Contains(f.Text, phrase) {
				t.Errorf("%q in frames of %d bits gives %+v", phrase, frameBits, f)
			}
		}
	}
}

func TestALongRepeatInTheOutputIsFoundAtAnyDistance(t *testing.T) {
	fair := bitpack.FromBytes(testkit.Bytes(1, 4000))
	// The grids meet twice in the shorter repeat, and a later word may have taken both slots.
	for repeatBytes, mostMissed := range map[int]int{540: 3, 1080: 0} {
		missed := 0
		for distance := 9000; distance < 9070; distance++ {
			var output bitpack.Writer
			output.WriteBits(bitpack.Bits{Data: fair.Data, Len: distance})
			output.WriteBits(bitpack.Bits{Data: fair.Data, Len: 8 * repeatBytes})
			if NewOutputTest(1e-10).Add(WholeOutput(output.Bits())) == nil {
				missed++
			}
		}
		if missed > mostMissed {
			t.Errorf("a repeat of %d bytes is missed at %d distances", repeatBytes, missed)
		}
	}
}

// A rate of 10^-9 cannot be seen, so the test is tried where a breach would show.
func TestTheOutputTestKeepsItsAlpha(t *testing.T) {
	const runs, alpha = 300, 0.2
	alarms := 0
	for seed := range uint64(runs) {
		if testOutput(testkit.Chain(t, 0.5, 0, seed, 10+int(seed*seed/8)), 50+int(seed*97%20_000), alpha) != nil {
			alarms++
		}
	}
	if alarms > alpha*runs {
		t.Errorf("%d alarms in %d runs", alarms, runs)
	}
}

func TestTheMixturesHaveAMeanOfAtMostOneOnFairOutput(t *testing.T) {
	for _, n := range []int{1, 10, 300} {
		mean, chance := 0.0, math.Exp2(-float64(n))
		for ones := range n + 1 {
			mean += chance * math.Exp(logNormalMixture(float64(2*ones-n), float64(n)))
			chance *= float64(n-ones) / float64(ones+1)
		}
		if mean > 1 || mean < 0.9 {
			t.Errorf("on %d signs the mean is %v", n, mean)
		}
	}

	const n, inputs = 7, 3 * 3 * 3 * 3 * 3 * 3 * 3
	mean := 0.0
	for input := range inputs {
		counts := make([]int64, 3)
		for range n {
			counts[input%3]++
			input /= 3
		}
		mean += math.Exp(logDirichletMixture(counts, leastBytePrior)) / inputs
	}
	if math.Abs(mean-1) > 1e-9 {
		t.Errorf("on values the mean is %v", mean)
	}
}
