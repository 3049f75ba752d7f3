package inspect

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source/assess"
)

func assessAll(data []byte) *Assessment {
	samples := testkit.Must(Gather(bytes.NewReader(data), WithWholeLength()))
	return testkit.Must(samples.Assess(assess.StandardSamples))
}

func TestALongNoisyPeriodLowersTheClaim(t *testing.T) {
	const period, noise = 65536, 0.04
	pattern := testkit.Flips(t, 0.5, period/8)
	dumps := testkit.Chain(t, noise, 0, 2, 15*period/8)
	for i := range dumps {
		dumps[i] ^= pattern[i%len(pattern)]
	}
	a := assessAll(dumps)
	if a.Result.MinEntropy < 0.15 || math.Abs(a.Hashing.MinEntropy+math.Log2(1-noise)) > 0.01 {
		t.Errorf("the estimate is %v and the claim %v", a.Result.MinEntropy, a.Hashing.MinEntropy)
	}
}

func TestAssessRefusesToHashWhatInspectRefuses(t *testing.T) {
	coin := testkit.Flips(t, 0.5, 200_000)
	chain := testkit.Chain(t, 0.5, 0.3, 1, 200_000)
	for name, data := range map[string][]byte{
		"a late repeat":            slices.Concat(coin, coin[:5000]),
		"a late repeat in a chain": slices.Concat(chain, chain[:9000]),
		"a loop":                   bytes.Repeat(coin[:500], 100),
		"sorted bytes":             slices.Sorted(slices.Values(coin[:8000])),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if r := examine(data); r.Fallback != "" {
				t.Errorf("inspect gives %s", r.Fallback)
			}
			if a := assessAll(data); a.Command != "" || a.Hashing != nil {
				t.Errorf("assess gives %s", a.Command)
			}
		})
	}
	if a := assessAll(chain); a.Command == "" {
		t.Errorf("the chain alone gets no command: %q", a.Warnings)
	}
}
