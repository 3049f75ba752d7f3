package advice

import (
	"math"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestCommand(t *testing.T) {
	for got, want := range map[string]string{
		Command(0, "ints", 12):     "",
		Command(2.479, "ints", 12): "fairbits extract -m sha256 --min-entropy 2.47 --width 12",
		Command(2.479, "u8", 3):    "fairbits extract -m sha256 --min-entropy 2.47 --width 3 --from u8",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALongNoisyPeriodCapsTheEstimate(t *testing.T) {
	const period, noise, assessed = 4096, 0.04, 0.23
	pattern, dumps := testkit.Flips(t, 0.5, period/8), testkit.Chain(t, noise, 0, 2, 100*period/8)
	if h, found := Capped(assessed, bitpack.FromBytes(dumps), 1); h != assessed || found != 0 {
		t.Errorf("the noise alone gives %v and a period of %d", h, found)
	}
	for i := range dumps {
		dumps[i] ^= pattern[i%len(pattern)]
	}
	if h, found := Capped(assessed, bitpack.FromBytes(dumps), 1); math.Abs(h+math.Log2(1-noise)) > 0.005 || found != period {
		t.Errorf("the dumps give %v and a period of %d", h, found)
	}
}
