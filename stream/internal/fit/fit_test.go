package fit

import (
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

var (
	runs  = flag.Int("runs", 100, "simulations for each length and bias in TestFalseAlarms")
	plain = extract.Model{Width: 1, Lanes: 1}
)

// generate returns flips, each a head with a chance that may depend on those before.
func generate(n int, chance func(before oracle.Flips) float64) bitpack.Bits {
	random, flips := rand.New(rand.NewPCG(1, 2)), make(oracle.Flips, n)
	for i := range flips {
		if random.Float64() < chance(flips[:i]) {
			flips[i] = 1
		}
	}
	return bitpack.Bits{Data: oracle.Pack(flips), Len: n}
}

func testAll(t *Tester, flips bitpack.Bits, model extract.Model, alpha float64) *Finding {
	return Stronger(t.Test(flips, model, alpha/2), t.Drift(flips, model, alpha/2))
}

func back(before oracle.Flips, lag int) float64 {
	if len(before) < lag {
		return 0
	}
	return float64(before[len(before)-lag])
}

func TestEachKindOfMisfitIsFoundAndItsModelCoversIt(t *testing.T) {
	for name, c := range map[string]struct {
		chance func(oracle.Flips) float64
		kind   Kind
		try    *extract.Model
	}{
		"chain":       {func(b oracle.Flips) float64 { return 0.3 + 0.03*back(b, 1) }, Recent, &extract.Model{Width: 1, Order: 1, Lanes: 1}},
		"parity":      {func(b oracle.Flips) float64 { return 0.45 + 0.1*math.Abs(back(b, 1)-back(b, 3)) }, Recent, &extract.Model{Width: 1, Order: 3, Lanes: 1}},
		"lag 12":      {func(b oracle.Flips) float64 { return 0.3 + 0.05*back(b, 12) }, Lag, &extract.Model{Width: 1, Order: 12, Lanes: 1}},
		"lag 1000":    {func(b oracle.Flips) float64 { return 0.3 + 0.05*back(b, 1000) }, Lag, &extract.Model{Width: 1, Order: 1, Lanes: 1000}},
		"alternating": {func(b oracle.Flips) float64 { return 0.3 + 0.1*float64(len(b)%2) }, Position, &extract.Model{Width: 1, Lanes: 2}},
		"period 100":  {func(b oracle.Flips) float64 { return 0.1 + float64(len(b)*37%100)/200 }, Position, &extract.Model{Width: 1, Lanes: 100}},
		"ramp":        {func(b oracle.Flips) float64 { return 0.3 + float64(len(b))*1e-7 }, Drift, nil},
	} {
		var tester Tester
		flips := generate(1<<19, c.chance)
		f := testAll(&tester, flips, plain, 1e-10)
		if f == nil || f.Kind != c.kind || (f.Try == nil) != (c.try == nil) || f.Try != nil && *f.Try != *c.try {
			t.Errorf("%s gives %+v", name, f)
		} else if f.Try != nil && testAll(&tester, flips, *f.Try, 1e-10) != nil {
			t.Errorf("%s does not fit the model to try", name)
		}
	}
}

func TestTheLowBitsOfASmoothSignalFollowATrend(t *testing.T) {
	const width = 9
	random := rand.New(rand.NewPCG(1, 1))
	var position, speed float64
	samples := bitpack.FromBytes(testkit.Samples(width, 50_000, func(int) int {
		speed += 100 * random.NormFloat64()
		position += speed
		return int(math.Floor(math.Mod(position, 1<<width)))
	}))
	f := new(Tester).Test(samples, extract.Model{Width: width, Lanes: 1}, 1e-10)
	if f == nil || !strings.Contains(f.Text, "trend of the 2 before") {
		t.Errorf("got %+v", f)
	}
}

func TestExcessIsTheEntropyLost(t *testing.T) {
	want := 1 + 0.6*math.Log2(0.6) + 0.4*math.Log2(0.4)
	f := new(Tester).Test(bitpack.FromBytes(testkit.Chain(t, 0.5, 0.2, 1, 1<<16)), plain, 1e-10)
	if f == nil || math.Abs(f.Excess/want-1) > 0.05 {
		t.Errorf("got %+v, want an excess of %.4f", f, want)
	}
}

// A rate of 10^-9 cannot be seen, but the bound is the same at every alpha, so
// it is tried at one where a breach would show.
func TestFalseAlarms(t *testing.T) {
	const alpha = 0.05
	var tester Tester
	models := []extract.Model{plain, {Width: 1, Order: 2, Lanes: 1}, {Width: 3, Lanes: 2}}
	total, loose, strict, seed := 0, 0, 0, uint64(0)
	for _, size := range []int{2, 16, 128, 2048, 65536} {
		for _, bias := range []float64{0.0001, 0.01, 0.3, 0.5, 0.999} {
			for run := range max(*runs/(1+size/1024), 3) {
				model, correlation := models[run%len(models)], 0.0
				seed++
				if model.Order > 0 {
					correlation = 0.4
				}
				flips := bitpack.FromBytes(testkit.Chain(t, bias, correlation, seed, size))
				total++
				if testAll(&tester, flips, model, alpha) == nil {
					continue
				}
				loose++
				if testAll(&tester, flips, model, 1e-6) != nil {
					strict++
				}
			}
		}
	}
	t.Logf("%d runs: %d alarms at alpha %v, %d at 1e-6", total, loose, alpha, strict)
	if float64(loose) > alpha*float64(total) || strict > 0 {
		t.Errorf("%d and %d alarms in %d runs", loose, strict, total)
	}
}

// The bound rests on the likelihood ratio having a mean of at most 1, which is
// computed exactly here over every input of one length.
func TestEvidenceHasAMeanOfAtMostOne(t *testing.T) {
	const n = 12
	var tester Tester
	for _, bias := range []float64{0.02, 0.3, 0.5} {
		var ofLag, ofPosition float64
		for word := range 1 << n {
			flips := bitpack.Bits{Data: []byte{byte(word >> 4), byte(word << 4)}, Len: n}
			chance := math.Pow(bias, float64(flips.Ones())) * math.Pow(1-bias, float64(n-flips.Ones()))
			tester.load(flips, plain)
			ofLag += chance * math.Exp(tester.lag(2).evidence) * 2 * MaxLag
			ofPosition += chance * math.Exp(tester.position(3).evidence) * 2 * MaxLag
		}
		if ofLag > 1 || ofPosition > 1 || min(ofLag, ofPosition) < 0.03 {
			t.Errorf("at bias %v the means are %v and %v", bias, ofLag, ofPosition)
		}
	}
}

// Under a model, the prior and the number of classes depend on the contexts that
// were seen. Both must come from the lists that the evidence pays for.
func TestWhatIsChosenBySightIsPaidFor(t *testing.T) {
	priors := map[float64]bool{}
	for contexts := range WindowBits + 1 {
		priors[rarePrior(contexts)] = true
	}
	if len(priors) > rarePriors {
		t.Errorf("there are %d priors, and %d are paid for", len(priors), rarePriors)
	}
	for _, want := range []int{2, 3, 100, 256, 1000, extract.MaxLanes} {
		s, chosen, paid := series{Model: extract.Model{Width: 1, Order: 20, Lanes: 1}, numbered: true}, map[int]bool{}, 0
		for contexts := 0; contexts <= WindowBits; contexts += 1 + contexts/16 {
			s.parents = make([]edge, contexts+1)
			var classes int
			classes, paid = s.classesFor(want)
			chosen[classes] = true
		}
		if len(chosen) > paid {
			t.Errorf("for %d classes there are %d sizes, and %d are paid for", want, len(chosen), paid)
		}
	}
}

func TestEvidenceUnderAModelHasAMeanOfAtMostOne(t *testing.T) {
	const n = 12
	var tester Tester
	mean := func(chance func(oracle.Flips) float64) (mean float64) {
		flips := make(oracle.Flips, n)
		for word := range 1 << n {
			weight := 1.0
			for i := range flips {
				flips[i] = byte(word >> i & 1)
				weight *= math.Abs(float64(1-flips[i]) - chance(flips[:i]))
			}
			tester.load(bitpack.Bits{Data: oracle.Pack(flips), Len: n}, extract.Model{Width: 1, Order: 1, Lanes: 1})
			mean += weight * math.Exp(tester.lag(2).evidence) * 2 * MaxLag
		}
		return mean
	}
	for _, after := range [][2]float64{{0.02, 0.02}, {0.5, 0.5}, {0.1, 0.9}} {
		if m := mean(func(b oracle.Flips) float64 { return after[int(back(b, 1))] }); m > 1 {
			t.Errorf("with the chances %v the mean is %v", after, m)
		}
	}
	if m := mean(func(b oracle.Flips) float64 { return 0.99 - 0.98*back(b, 2) }); m < 1 {
		t.Errorf("where the model fails the mean is only %v", m)
	}
}
