package fit

import "github.com/fairbits/fairbits/internal/kernel"

// trends holds the weights that continue a line through the last two samples, and
// a parabola through the last three. They are whole numbers, so they also
// continue the low bits of a smooth signal, which no one earlier sample predicts.
var trends = [...][]int64{{2, -1}, {3, -3, 1}}

// trendBits is how many of a prediction's highest bits are tried.
const trendBits = 4

// trend tries the sample that the lane's earlier ones point to.
func (t *Tester) trend() (best *Finding) {
	for _, weights := range trends {
		if (len(weights)-t.Order)*t.Width <= recentBits {
			continue // recent has all those bits
		}
		classes, sizes := t.classesFor(1 << min(trendBits, t.Width))
		t.countTrend(weights, log2(classes))
		best = Stronger(best, t.bestHalving(Recent, sizes*len(trends), 1<<trendBits, func(f *Finding) {
			t.describe(f, t.withOrder(len(weights)), "each sample follows the trend of the %d before it", len(weights))
		}))
	}
	return best
}

// countTrend counts the highest bits of each sample by as many of its prediction's.
func (t *Tester) countTrend(weights []int64, depth int) {
	width, row := t.Width, t.Width*t.Lanes
	t.counts.countSamples(&t.series, max(len(weights), t.Order)*t.Lanes, 1<<depth, func(sample int) int {
		var predicted uint64 // in the top bits, where it wraps as the samples do
		for back, weight := range weights {
			predicted += uint64(weight) * (kernel.Peek(t.data, sample*width-(back+1)*row) & kernel.Top(width))
		}
		return int(predicted >> (64 - depth))
	})
	// A prediction says next to nothing of the lower bits, and their rows would only cost.
	levels := make([]uint8, len(t.parents))
	for row := noContext + 1; row < len(levels); row++ {
		levels[row] = levels[t.parents[row].row()] + 1
		if int(levels[row]) > depth {
			clear(t.counts.rows[row<<depth:][:1<<depth])
		}
	}
}
