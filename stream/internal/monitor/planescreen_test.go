package monitor

import (
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestThePlaneScreenCountsAsAWalkThroughTheSamplesDoes(t *testing.T) {
	window := bitpack.FromBytes(testkit.Chain(t, 0.4, 0.2, 1, 20_001))
	var screen planeScreen
	for _, model := range []extract.Model{{Width: 2, Lanes: 1}, {Width: 3, Lanes: 5}, {Width: 8, Lanes: 1}, {Width: 13, Lanes: 2}} {
		const step = 2
		width := model.Width
		cutoff := medianCutoff(window, width)
		isHigh := func(sample int) bool { return window.Uint(sample*width, width) >= cutoff }
		apart := window.Len / width / model.Lanes / 2 * model.Lanes
		var got, want lagCounts
		for i := range apart - apart%(8*kernel.PairBytes) {
			if i/planeRunSamples%step != 0 || isHigh(i) == isHigh(i+apart) {
				continue
			}
			for p := range want {
				back := p%kernel.SignLags + 1
				lag, predictor := back, func(sample int) bool { return isHigh(sample - back) }
				if p >= kernel.SignLags {
					lag, predictor = (back-1)/width+1, func(sample int) bool { return window.Uint(sample*width-back, 1) == 1 }
				}
				switch {
				case lag > i%64 || predictor(i) == predictor(i+apart):
				case predictor(i) == isHigh(i):
					want[p].plus++
				default:
					want[p].minus++
				}
			}
		}
		screen.count(&got, window, model, step)
		if got != want || want[predictors-1].total() == 0 {
			t.Errorf("%+v gives %v, want %v", model, got, want)
		}
	}
}
