package fit

import (
	"math"
)

// A cell counts tails and heads.
type cell [2]int32

func (c cell) plus(d cell) cell { return cell{c[0] + d[0], c[1] + d[1]} }
func (c cell) total() float64   { return float64(c[0] + c[1]) }

// costs returns the nats that the bits cost when their bias is learnt along the
// way, by the Krichevsky-Trofimov rule, and at the bias that suits them best.
func (c cell) costs() (learnt, best float64) {
	tails, heads := logsOf(c[0]), logsOf(c[1])
	all := logsOf(c[0] + c[1])
	return costsOf(&tails, &heads, &all)
}

func costsOf(tails, heads, all *logs) (learnt, best float64) {
	return all.factorial - tails.halfRising - heads.halfRising, all.power - tails.power - heads.power
}

// sumOf returns the sum of some cells, and the sums of their costs.
func sumOf(cells []cell) (all cell, learnt, best float64) {
	var tails, heads int32
	for i := range cells {
		t, h := cells[i][0], cells[i][1]
		var l, b float64
		if t+h < stirlingFrom {
			l, b = costsOf(&smallLogs[t], &smallLogs[h], &smallLogs[t+h])
		} else {
			l, b = cells[i].costs()
		}
		tails += t
		heads += h
		learnt += l
		best += b
	}
	return cell{tails, heads}, learnt, best
}

// BestCost returns the nats that so many flips cost at the bias that suits them best.
func BestCost(tails, heads int) float64 {
	_, best := cell{int32(tails), int32(heads)}.costs()
	return best
}

// logs holds the logarithms of n^n, n! and Gamma(n + 1/2) / Gamma(1/2).
type logs struct{ power, factorial, halfRising float64 }

// stirlingFrom is where the series below are right to 10^-10.
const stirlingFrom = 512

// logRootPi is the logarithm of Gamma(1/2).
const logRootPi = 0.5723649429247001

var smallLogs = func() (table [stirlingFrom]logs) {
	for i := 1; i < len(table); i++ {
		n := float64(i)
		log := math.Log(n)
		table[i] = logs{n * log, table[i-1].factorial + log, table[i-1].halfRising + math.Log(n-0.5)}
	}
	return table
}()

func logsOf(count int32) logs {
	if count < stirlingFrom {
		return smallLogs[count]
	}
	const halfLogTwoPi = 0.9189385332046727
	n := float64(count)
	log := math.Log(n)
	shared := n*log - n + halfLogTwoPi
	return logs{n * log, shared + log/2 + 1/(12*n), shared - 1/(24*n) - logRootPi}
}
