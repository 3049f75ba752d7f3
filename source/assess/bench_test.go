package assess

import (
	"fmt"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
)

func BenchmarkMinEntropy(b *testing.B) {
	for _, width := range []int{1, 8} {
		samples := Samples{bitpack.FromBytes(testkit.Flips(b, 0.5, StandardSamples*width/8)), width}
		b.Run(fmt.Sprint("width=", width), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				testkit.Must(MinEntropy(samples))
			}
		})
	}
}

func BenchmarkEstimators(b *testing.B) {
	values := testkit.Flips(b, 0.5, StandardSamples)
	for on, s := range map[string]*sequence{"samples": ranks(values), "bits": bitString(values, 8)} {
		for _, e := range estimators {
			if e.binaryOnly && !s.binary() {
				continue
			}
			b.Run(on+"/"+e.name, func(b *testing.B) {
				for b.Loop() {
					e.estimate(newSequence(s.symbols, s.alphabet))
				}
			})
		}
	}
}
