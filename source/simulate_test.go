package source_test

import (
	"bytes"
	"io"
	"math"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

func TestSimulatedFlipsHaveTheirBiasAndCorrelation(t *testing.T) {
	const n = 1 << 20
	for _, c := range [][2]float64{{0.5, 0}, {0.3, 0}, {0.01, 0}, {0.3, 0.5}, {0.6, -0.4}} {
		bias, correlation := c[0], c[1]
		flips := oracle.Unpack(testkit.Chain(t, bias, correlation, 7, n/8), n)
		var after [2][2]float64
		for i := 1; i < n; i++ {
			after[flips[i-1]][flips[i]]++
		}
		for last, counts := range after {
			total, want := counts[0]+counts[1], bias*(1-correlation)+float64(last)*correlation
			if z := (counts[1] - total*want) / math.Sqrt(total*want*(1-want)); math.Abs(z) > 4 {
				t.Errorf("%v: heads after a %d are off by %.1f deviations", c, last, z)
			}
		}
	}
}

func TestSimulatedFlipsDependOnlyOnTheSettings(t *testing.T) {
	got := make([]byte, 1000)
	testkit.Must(io.ReadFull(testkit.Chunked(testkit.Must(source.NewSimulator(0.3, 0.2, 5)), 11), got))
	if !bytes.Equal(got, testkit.Chain(t, 0.3, 0.2, 5, 1000)) || bytes.Equal(got, testkit.Chain(t, 0.3, 0.2, 6, 1000)) {
		t.Error("chunks changed the flips, or the seed did not")
	}
	for _, c := range [][2]float64{{-0.1, 0}, {1.1, 0}, {math.NaN(), 0}, {0.3, 1.1}, {0.3, -0.5}} {
		if _, err := source.NewSimulator(c[0], c[1], 1); err == nil {
			t.Errorf("%v was accepted", c)
		}
	}
}
