package phrase

import (
	"math"
	"testing"
)

func TestRoundDown(t *testing.T) {
	for h, want := range map[float64]string{
		0: "0", 1: "1", 8: "8", 0.5: "0.5", 0.29: "0.29", 7.2399: "7.23", 7.009: "7", 12.99: "12.9",
		0.12699: "0.126", 0.0177665: "0.0177", 1.4426e-7: "0.000000144", math.Nextafter(1, 0): "0.999",
	} {
		if got := RoundDown(h); got != want {
			t.Errorf("%v gives %s, want %s", h, got, want)
		}
	}
}
