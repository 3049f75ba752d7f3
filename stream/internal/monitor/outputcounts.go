package monitor

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// outputLags is the longest distance at which bits of the output are compared.
const outputLags = 16

// outputCounts are the statistics of some output. For fair bits their
// distributions are known, so each has an e-value in closed form.
type outputCounts struct {
	// signs has the ones among the bits, and then for each lag those among the XORs of bits so far apart.
	signs [1 + outputLags]struct{ ones, total int64 }
	bytes [256]int64
}

func (c *outputCounts) add(other *outputCounts) {
	for i, s := range other.signs {
		c.signs[i].ones += s.ones
		c.signs[i].total += s.total
	}
	for value, count := range other.bytes {
		c.bytes[value] += count
	}
}

// countPatterns counts the bytes, and the lags from all but the last few. It overwrites shifted.
func (c *outputCounts) countPatterns(data []byte, shifted *kernel.Buffer) {
	c.countBytes(data)
	size := len(data) - outputLags/8 // of the bytes that have a partner at every lag
	if size <= 0 {
		return
	}
	tier, n := kernel.Active(), 8*size
	ones := tier.Ones(data, n)
	for phase := range 8 {
		later := data
		if phase > 0 {
			shifted.Truncate(0)
			shifted.Append(data, phase, 8*len(data))
			later = shifted.Bytes()
		}
		for lag := cmp.Or(phase, 8); lag <= outputLags; lag += 8 {
			left, entered := kernel.Peek(data, 0)&kernel.Top(lag), kernel.Peek(data, n)&kernel.Top(lag)
			laterOnes := ones - bits.OnesCount64(left) + bits.OnesCount64(entered)
			c.signs[lag].ones += int64(ones + laterOnes - 2*tier.CommonOnes(data[:size], later[lag/8:]))
			c.signs[lag].total += int64(n)
		}
	}
}

func (c *outputCounts) countBytes(data []byte) {
	counts := &c.bytes
	for ; len(data) >= 4; data = data[4:] {
		counts[data[0]]++
		counts[data[1]]++
		counts[data[2]]++
		counts[data[3]]++
	}
	for _, b := range data {
		counts[b]++
	}
}

// testSigns returns the most lopsided of the signs, if that is beyond chance.
func (c *outputCounts) testSigns(alpha float64) *fit.Finding {
	most, worst := math.Log(float64(len(c.signs))/alpha), -1
	for lag, s := range c.signs {
		lead, total := float64(2*s.ones-s.total), float64(s.total)
		if lead*lead <= 2*most*total { // which spares nearly every logarithm
			continue
		}
		if evidence := logNormalMixture(lead, total); evidence > most {
			most, worst = evidence, lag
		}
	}
	if worst < 0 {
		return nil
	}
	share := float64(c.signs[worst].ones) / float64(c.signs[worst].total)
	f := &fit.Finding{Kind: fit.Output, Text: fmt.Sprintf("the output has %.4g%% ones", 100*share)}
	if worst > 0 {
		f.Text = fmt.Sprintf("bits %d apart in the output have a correlation of %.2g", worst, 1-2*share)
	}
	return f
}

// logNormalMixture is Robbins's normal mixture martingale, for fair signs of which
// one kind leads the other by so many. It may be looked at after every sign.
func logNormalMixture(lead, signs float64) float64 {
	const precision = 32 // of the prior, which suits every length from about that many signs on
	return lead*lead/(2*(signs+precision)) - math.Log1p(signs/precision)/2
}

// The pseudocounts of the byte test are bytePriors powers of 4, from leastBytePrior on.
const bytePriors, leastBytePrior = 20, 1.0 / 16

// testBytes returns a finding if the bytes are too uneven for chance.
func (c *outputCounts) testBytes(alpha float64) *fit.Finding {
	const screenChiSquare = 255 + 4*23 // four deviations up, where no e-value is large yet
	var total, squares float64
	for _, count := range c.bytes {
		total += float64(count)
		squares += float64(count) * float64(count)
	}
	if total == 0 {
		return nil
	}
	chiSquare := 256*squares/total - total
	if chiSquare < screenChiSquare {
		return nil
	}
	for i := range bytePriors {
		if logDirichletMixture(c.bytes[:], math.Ldexp(leastBytePrior, 2*i)) > math.Log(bytePriors/alpha) {
			text := fmt.Sprintf("some bytes of the output come too often: their chi-square is %.0f, where about 255 is due", chiSquare)
			return &fit.Finding{Kind: fit.Output, Text: text}
		}
	}
	return nil
}

// logDirichletMixture is the log of a martingale: the chance of some values when
// their probabilities are learnt from a pseudocount on, over their chance if all are equally likely.
func logDirichletMixture(counts []int64, pseudocount float64) (log float64) {
	logRising := func(from, steps float64) float64 {
		top, _ := math.Lgamma(from + steps)
		bottom, _ := math.Lgamma(from)
		return top - bottom
	}
	values, total := float64(len(counts)), 0.0
	for _, count := range counts {
		log += logRising(pseudocount, float64(count))
		total += float64(count)
	}
	return log - logRising(values*pseudocount, total) + total*math.Log(values)
}
