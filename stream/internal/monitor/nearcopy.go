package monitor

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// testNearCopy tests the first bits of a source against the earlier start that
// they are most like. A Bonferroni correction pays for that choice.
func testNearCopy(h *History, first bitpack.Bits, model extract.Model, alpha float64) *Misfit {
	first.Len = min(first.Len, keptStartBits)
	closest := closestStart(h.starts, first)
	if closest == nil {
		return nil
	}
	f := withTester(func(t *fit.Tester) *fit.Finding {
		return t.Echo(first, closest.Bits, model, alpha/float64(len(h.starts)))
	})
	if f == nil {
		return nil
	}
	table := crossTabulate(first, closest.Bits)
	if table.differing() == 0 {
		f.Text = fmt.Sprintf("its first %d bits repeat those of an earlier input", table.n)
	} else {
		percent := 100 * table.differing() / float64(table.n)
		f.Text = fmt.Sprintf("its first %d bits nearly repeat those of an earlier input, as %.2g%% of them differ", table.n, percent)
	}
	return &Misfit{Finding: *f, SourcesBack: h.sourcesBack(closest)}
}

// closestStart returns the start that correlates most with first, or nil if none does positively.
func closestStart(starts []sourceStart, first bitpack.Bits) (closest *sourceStart) {
	best := 0.0
	for i := range starts {
		if z := crossTabulate(first, starts[i].Bits).zScore(); z > best {
			closest, best = &starts[i], z
		}
	}
	return closest
}

// A contingencyTable counts the heads of two strings of n bits, and the places where both have one.
type contingencyTable struct {
	n                int
	inA, inB, inBoth float64
}

// crossTabulate compares as many bits as the shorter string has.
func crossTabulate(a, b bitpack.Bits) contingencyTable {
	tier := kernel.Active()
	n := min(a.Len, b.Len)
	lastByte := [1]byte{byte((kernel.Peek(a.Data, n&^7) & kernel.Peek(b.Data, n&^7)) >> 56)}
	return contingencyTable{
		n:      n,
		inA:    float64(tier.Ones(a.Data, n)),
		inB:    float64(tier.Ones(b.Data, n)),
		inBoth: float64(tier.CommonOnes(a.Data[:n/8], b.Data) + tier.Ones(lastByte[:], n%8)),
	}
}

func (t contingencyTable) differing() float64 { return t.inA + t.inB - 2*t.inBoth }

// zScore returns the correlation of the two strings, in standard deviations.
func (t contingencyTable) zScore() float64 {
	n := float64(t.n)
	expected := t.inA * t.inB / n
	variance := t.inA * (1 - t.inA/n) * t.inB * (1 - t.inB/n) / n
	return (t.inBoth - expected) / math.Sqrt(variance+1) // the 1 allows for a constant string
}
