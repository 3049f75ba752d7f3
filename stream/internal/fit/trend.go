package fit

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
	t.number()
	first := min(max(len(weights), t.Order)*t.Lanes, len(t.values))
	t.classes = resized(t.classes, len(t.values)-first)
	predicted := t.classes
	for back := 0; back < len(weights) && len(predicted) > 0; back++ {
		// In the top bits, a prediction wraps as the samples do.
		weight := uint16(weights[back]) << (16 - t.Width)
		for i, value := range t.values[first-(back+1)*t.Lanes:][:len(predicted)] {
			predicted[i] += weight * value
		}
	}
	for i := range predicted {
		predicted[i] >>= (16 - depth) & 15
	}
	countSamples(&t.counts, &t.series, 1<<depth, predicted)

	// A prediction says next to nothing of the lower bits, and their rows would only cost.
	levels := make([]uint8, len(t.parents))
	for row := noContext + 1; row < len(levels); row++ {
		levels[row] = levels[t.parents[row].row()] + 1
		if int(levels[row]) > depth {
			clear(t.counts.rows[row<<depth:][:1<<depth])
		}
	}
}
