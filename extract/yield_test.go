package extract

import (
	"math"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
)

// bitsPerFlip runs a method on 4 MiB of simulated flips, in frames of 64 KiB, and
// also returns the entropy at the share of heads that they turned out to have.
func bitsPerFlip(t *testing.T, method Method, bias float64) (yield, entropy float64) {
	t.Helper()
	flips, e := bitpack.FromBytes(testkit.Flips(t, bias, 4<<20)), method.NewExtractor()
	var w bitpack.Writer
	for frame := range slices.Chunk(flips.Data, 64<<10) {
		e.Extract(&w, bitpack.FromBytes(frame))
	}
	a := float64(flips.Ones()) / float64(flips.Len)
	return float64(w.Bits().Len) / float64(flips.Len), -a*math.Log2(a) - (1-a)*math.Log2(1-a)
}

func TestCascadeKeepsNearlyAllTheEntropy(t *testing.T) {
	for bias, least := range map[float64]float64{0.5: 0.997, 0.3: 0.997, 0.1: 0.997, 0.01: 0.993, 0.99: 0.993} {
		yield, entropy := bitsPerFlip(t, Cascade(), bias)
		t.Logf("at %v: %.3f%%", bias, 100*yield/entropy)
		if yield < least*entropy || yield > entropy {
			t.Errorf("at %v it keeps %.5f of %.5f bits a flip", bias, yield, entropy)
		}
	}
}

func TestHoeffdingSpendsThePublishedFigure(t *testing.T) {
	yield, _ := bitsPerFlip(t, Hoeffding(), 0.5)
	t.Logf("%.4f flips a bit", 1/yield)
	if math.Abs(1/yield-3.40) > 0.005 {
		t.Errorf("a fair coin needs %.4f flips a bit, not 3.40", 1/yield)
	}
}
