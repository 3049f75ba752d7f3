package monitor

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

func TestTheBudgetSumsToNoMoreThanTheWhole(t *testing.T) {
	const rounding = 1 + 1e-14
	run := 0.0
	for f, alpha := range runBudget {
		if alpha <= 0 {
			t.Errorf("family %d has an alpha of %v", f, alpha)
		}
		run += alpha
	}
	if run > FalseAlarms*rounding {
		t.Errorf("the families spend %v of %v", run, FalseAlarms)
	}

	const sources = 10_000
	spent := 0.0
	for source := range int64(sources) {
		for _, alpha := range sourceBudget(source) {
			spent += alpha
		}
	}
	if spent > FalseAlarms {
		t.Errorf("%d sources spend %v of %v", sources, spent, FalseAlarms)
	}
}

func TestTheSpendingSequenceAddsUpToOne(t *testing.T) {
	const terms = 100_000
	sum := 0.0
	for nth := range int64(terms) {
		sum += spending(nth)
	}
	if rest := 1 / math.Log2(terms+2); math.Abs(sum+rest-1) > 1e-12 {
		t.Errorf("the first fractions add up to %v, and the rest to %v", sum, rest)
	}
}

// greatestMeanWealth returns the greatest mean wealth of any bettor on the counts, over
// every input of n flips. chance gives that of a head after the flips so far.
func greatestMeanWealth(n int, chance func(before oracle.Flips) float64, count func(*lagCounts, bitpack.Bits)) (most float64) {
	const fraction = 0.5
	var means [len(lagCounts{})][2]float64
	flips := make(oracle.Flips, n)
	for word := range 1 << n {
		weight := 1.0
		for i := range flips {
			flips[i] = byte(word >> i & 1)
			weight *= math.Abs(float64(1-flips[i]) - chance(flips[:i]))
		}
		var lags lagCounts
		count(&lags, bitpack.Bits{Data: oracle.Pack(flips), Len: n})
		for i, c := range lags {
			for side, won := range [2]int32{c.plus, c.minus} {
				lost := c.plus + c.minus + c.unmatched - won
				means[i][side] += weight * math.Pow(1+fraction, float64(won)) * math.Pow(1-fraction, float64(lost))
			}
		}
	}
	for _, mean := range means {
		most = max(most, mean[0], mean[1])
	}
	return most
}

// after returns the chances of a head after a tail, and after a head, that lies lag back.
func after(lag int, tail, head float64) func(oracle.Flips) float64 {
	return func(before oracle.Flips) float64 {
		if len(before) >= lag && before[len(before)-lag] == 1 {
			return head
		}
		return tail
	}
}

func TestNoBettorOnSignsGainsUnlessTheModelFails(t *testing.T) {
	var s signCounter
	signs := func(lanes int) func(*lagCounts, bitpack.Bits) {
		return func(lags *lagCounts, flips bitpack.Bits) {
			s.count(lags, flips, lanes, dense)
		}
	}
	alternating := func(before oracle.Flips) float64 { return 0.1 + 0.6*float64(len(before)%2) }
	for name, mean := range map[string]float64{"one lane": greatestMeanWealth(12, after(1, 0.2, 0.2), signs(1)), "two": greatestMeanWealth(12, alternating, signs(2))} {
		if math.Abs(mean-1) > 1e-9 {
			t.Errorf("%s: the mean wealth is %v", name, mean)
		}
	}
	if mean := greatestMeanWealth(12, after(1, 0.3, 0.7), signs(1)); mean < 1.1 {
		t.Errorf("on a chain the mean wealth is only %v", mean)
	}
}

func TestNoBettorOnMatchedPairsGainsUnlessTheModelFails(t *testing.T) {
	var m pairMatcher
	count := func(lags *lagCounts, flips bitpack.Bits) {
		m.count(lags, flips, extract.Model{Width: 1, Order: 1, Lanes: 1}, everySample)
	}
	for _, chances := range [][2]float64{{0.5, 0.5}, {0.1, 0.8}, {0.9, 0.3}} {
		if mean := greatestMeanWealth(14, after(1, chances[0], chances[1]), count); mean > 1+1e-9 {
			t.Errorf("with the chances %v the mean wealth is %v", chances, mean)
		}
	}
	if mean := greatestMeanWealth(14, after(2, 0.9, 0.1), count); mean < 1.1 {
		t.Errorf("on a chain of order 2 the mean wealth is only %v", mean)
	}
}

func TestTheMarkovScreenCountsPairsInTheSameState(t *testing.T) {
	const half = 256 * 12
	data := testkit.Flips(t, 0.4, half/4)
	flips := oracle.Unpack(data, 2*half)
	differ := func(i int) bool { return flips[i] != flips[half+i] }
	for order := 1; order <= maxScreenedOrder; order++ {
		var got, want lagCounts
		screenMarkov(&got, bitpack.FromBytes(data), order, true)
		for i := range half {
			for back := 1; back <= min(order+8, i%64) && differ(i) && (back > order || !differ(i-back)); back++ {
				switch {
				case !differ(i - back):
				case flips[i] == flips[i-back]:
					want[back-order-1].plus++
				default:
					want[back-order-1].minus++
				}
			}
		}
		if got != want || want[7].plus == 0 {
			t.Errorf("order %d: got %v, want %v", order, got, want)
		}
	}
}

// A rate of 10^-9 cannot be seen, so the e-process is tried where a breach would show.
func TestTheEProcessKeepsItsAlpha(t *testing.T) {
	const runs, alpha = 200, 0.1
	random := rand.New(rand.NewPCG(1, 1))
	alarms := func(chance float64) (alarms int) {
		for range runs {
			var e eProcess
			for frame := range int64(100) {
				var signs [1]signCount
				for range 50 {
					won := int32(random.Float64() + chance)
					signs[0].plus += won
					signs[0].minus += 1 - won
				}
				if _, winner := e.update(signs[:], frame, alpha); winner != nil {
					alarms++
					break
				}
			}
		}
		return alarms
	}
	if fair, unfair := alarms(0.5), alarms(0.55); fair > alpha*runs || unfair < runs*9/10 {
		t.Errorf("%d alarms on a fair coin and %d on an unfair one, in %d runs each", fair, unfair, runs)
	}
}

func TestASoundSourceSeldomFiresTheTrigger(t *testing.T) {
	input := fit.Stretch{Bits: bitpack.FromBytes(testkit.Flips(t, 0.3, 3<<20))}
	for _, model := range []extract.Model{{Width: 1, Order: 2, Lanes: 1}, {Width: 1, Order: 8, Lanes: 1}, {Width: 1, Order: 1, Lanes: 256}, {Width: 4, Lanes: 2}} {
		const size = 1 << 19
		cfg := &Config{Model: model, FrameBits: size}
		var counter lagCounter
		var trigger trigger
		for at := 0; at < input.Len; at += size {
			var lags lagCounts
			counter.screen(&lags, input.Part(at, size), cfg)
			trigger.add(&lags, size, model)
			if trigger.on {
				t.Fatalf("%+v fires it at bit %d", model, at)
			}
		}
	}
}
