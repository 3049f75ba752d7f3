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

func TestSharesAddUpToOne(t *testing.T) {
	const terms = 100_000
	sum := 0.0
	for nth := range int64(terms) {
		sum += share(nth)
	}
	if rest := 1 / math.Log2(terms+2); math.Abs(sum+rest-1) > 1e-12 {
		t.Errorf("the first shares add up to %v, and the rest to %v", sum, rest)
	}
}

// mostCapital returns the greatest mean capital of any bettor on the tallies, over
// every input of n flips. chance gives that of a head after the flips so far.
func mostCapital(n int, chance func(before oracle.Flips) float64, count func(*lagTallies, bitpack.Bits)) (most float64) {
	const stake = 0.5
	var means [len(lagTallies{})][2]float64
	flips := make(oracle.Flips, n)
	for word := range 1 << n {
		weight := 1.0
		for i := range flips {
			flips[i] = byte(word >> i & 1)
			weight *= math.Abs(float64(1-flips[i]) - chance(flips[:i]))
		}
		var lags lagTallies
		count(&lags, bitpack.Bits{Data: oracle.Pack(flips), Len: n})
		for i, tally := range lags {
			for side, won := range [2]int32{tally.with, tally.against} {
				lost := tally.with + tally.against + tally.open - won
				means[i][side] += weight * math.Pow(1+stake, float64(won)) * math.Pow(1-stake, float64(lost))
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
	var s Scanner
	signs := func(lanes int) func(*lagTallies, bitpack.Bits) {
		c := &Monitor{Config: Config{Model: extract.Model{Width: 1, Lanes: lanes}}}
		return func(lags *lagTallies, flips bitpack.Bits) {
			c.watchSigns(&s, lags, flips, closely)
		}
	}
	alternating := func(before oracle.Flips) float64 { return 0.1 + 0.6*float64(len(before)%2) }
	for name, mean := range map[string]float64{"one lane": mostCapital(12, after(1, 0.2, 0.2), signs(1)), "two": mostCapital(12, alternating, signs(2))} {
		if math.Abs(mean-1) > 1e-9 {
			t.Errorf("%s: the mean capital is %v", name, mean)
		}
	}
	if mean := mostCapital(12, after(1, 0.3, 0.7), signs(1)); mean < 1.1 {
		t.Errorf("on a chain the mean capital is only %v", mean)
	}
}

func TestNoBettorOnVisitsGainsUnlessTheModelFails(t *testing.T) {
	var v visits
	count := func(lags *lagTallies, flips bitpack.Bits) {
		v.watch(lags, flips, extract.Model{Width: 1, Order: 1, Lanes: 1}, 1)
	}
	for _, chances := range [][2]float64{{0.5, 0.5}, {0.1, 0.8}, {0.9, 0.3}} {
		if mean := mostCapital(14, after(1, chances[0], chances[1]), count); mean > 1+1e-9 {
			t.Errorf("with the chances %v the mean capital is %v", chances, mean)
		}
	}
	if mean := mostCapital(14, after(2, 0.9, 0.1), count); mean < 1.1 {
		t.Errorf("on a chain of order 2 the mean capital is only %v", mean)
	}
}

func TestTheScreenCountsPairsInTheSameState(t *testing.T) {
	const half = 64 * 50
	data := testkit.Flips(t, 0.4, half/4)
	flips := oracle.Unpack(data, 2*half)
	differ := func(i int) bool { return flips[i] != flips[half+i] }
	for order := 1; order <= mostScreenedOrder; order++ {
		var got, want lagTallies
		screenChain(&got, bitpack.FromBytes(data), order, true)
		for i := range half {
			for back := 1; back <= min(order+8, i%64) && differ(i) && (back > order || !differ(i-back)); back++ {
				switch {
				case !differ(i - back):
				case flips[i] == flips[i-back]:
					want[back-order-1].with++
				default:
					want[back-order-1].against++
				}
			}
		}
		if got != want || want[7].with == 0 {
			t.Errorf("order %d: got %v, want %v", order, got, want)
		}
	}
}

// A rate of 10^-9 cannot be seen, so the ledger is tried where a breach would show.
func TestTheLedgerKeepsItsLevel(t *testing.T) {
	const runs, level = 200, 0.1
	random := rand.New(rand.NewPCG(1, 1))
	alarms := func(chance float64) (alarms int) {
		for range runs {
			var l ledger
			for entry := range int64(100) {
				var toss [1]tally
				for range 50 {
					won := int32(random.Float64() + chance)
					toss[0].with, toss[0].against = toss[0].with+won, toss[0].against+1-won
				}
				if _, proof := l.enter(toss[:], entry, level); proof != nil {
					alarms++
					break
				}
			}
		}
		return alarms
	}
	if fair, unfair := alarms(0.5), alarms(0.55); fair > level*runs || unfair < runs*9/10 {
		t.Errorf("%d alarms on a fair coin and %d on an unfair one, in %d runs each", fair, unfair, runs)
	}
}

func TestASoundSourceSeldomRaisesAHunch(t *testing.T) {
	input := fit.Stretch{Bits: bitpack.FromBytes(testkit.Flips(t, 0.3, 3<<20))}
	for _, model := range []extract.Model{{Width: 1, Order: 2, Lanes: 1}, {Width: 1, Order: 8, Lanes: 1}, {Width: 1, Order: 1, Lanes: 256}, {Width: 4, Lanes: 2}} {
		c, size := &Monitor{Config: Config{Model: model, FrameBits: 1 << 19}}, 1<<19
		for at := 0; at < input.Len; at += size {
			var lags lagTallies
			c.watchLags(&c.own, &lags, input.Part(at, size))
			if c.hunch.add(&lags, size, model); c.hunch.stands {
				t.Fatalf("%+v raises one at bit %d", model, at)
			}
		}
	}
}
