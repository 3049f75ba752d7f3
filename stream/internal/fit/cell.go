package fit

import (
	"math"
	"sync"
)

// A cell counts tails and heads.
type cell [2]int32

func (c cell) plus(d cell) cell { return cell{c[0] + d[0], c[1] + d[1]} }
func (c cell) total() float64   { return float64(c[0] + c[1]) }

// costs returns the nats that the bits cost when their bias is learnt along the
// way, by the Krichevsky-Trofimov rule, and at the bias that suits them best.
func (c cell) costs() (learnt, best float64) {
	if c == (cell{}) {
		return 0, 0
	}
	tails, heads := logsOf(c[0]), logsOf(c[1])
	all := logsOf(c[0] + c[1])
	learnt = all.factorial - tails.halfGamma - heads.halfGamma + math.Log(math.Pi)
	best = all.power - tails.power - heads.power
	return learnt, best
}

// BestCost returns the nats that so many flips cost at the bias that suits them best.
func BestCost(tails, heads int) float64 {
	_, best := cell{int32(tails), int32(heads)}.costs()
	return best
}

// logs holds the logarithms of n^n, n! and Gamma(n + 1/2).
type logs struct{ power, factorial, halfGamma float64 }

// stirlingFrom is where the series below are right to 10^-10.
const stirlingFrom = 512

var smallLogs = sync.OnceValue(func() *[stirlingFrom]logs {
	var table [stirlingFrom]logs
	for i := range table {
		n := float64(i)
		table[i].power = n * math.Log(max(n, 1))
		table[i].factorial, _ = math.Lgamma(n + 1)
		table[i].halfGamma, _ = math.Lgamma(n + 0.5)
	}
	return &table
})

func logsOf(count int32) logs {
	if count < stirlingFrom {
		return smallLogs()[count]
	}
	const halfLogTwoPi = 0.9189385332046727
	n := float64(count)
	log := math.Log(n)
	shared := n*log - n + halfLogTwoPi
	return logs{n * log, shared + log/2 + 1/(12*n), shared - 1/(24*n)}
}
