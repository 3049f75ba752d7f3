package monitor

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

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

// countPatterns counts the whole bytes, and the lags in the whole words.
func (c *outputCounts) countPatterns(data []byte) {
	for _, b := range data {
		c.bytes[b]++
	}
	words := len(data)/8 - 1 // that have another after them
	for lag := 1; lag <= outputLags && words > 0; lag++ {
		differ := 0
		word := binary.BigEndian.Uint64(data)
		for rest := data[8:]; len(rest) >= 8; rest = rest[8:] {
			next := binary.BigEndian.Uint64(rest)
			differ += bits.OnesCount64(word ^ (word<<(lag&63) | next>>(-lag&63)))
			word = next
		}
		c.signs[lag].ones += int64(differ)
		c.signs[lag].total += int64(64 * words)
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
