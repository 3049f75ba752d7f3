package sample

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
)

// count returns the magnitude of n in steps. It works on the decimal digits, as a
// float64 would lose the nanoseconds of a time.
func (s *Sink) count(n lex.Number) (uint64, *report.Fault) {
	if s.selection.Step.Size == 0 {
		abs, whole := n.Scaled(0)
		if !whole && n.Exp > 0 {
			return 0, report.Damage("is too large for 64 bits", "give --step the size of one count")
		} else if !whole {
			return 0, s.offGrid()
		}
		return abs, nil
	}
	high := uint64(0)
	low := n.Abs
	divisor := s.step.Abs
	for exp := n.Exp; exp > s.step.Exp; exp-- {
		over, scaled := bits.Mul64(high, 10)
		high, low = bits.Mul64(low, 10)
		high += scaled
		overflows := over != 0 || high < scaled
		if overflows || high >= divisor {
			return 0, s.tooManySteps()
		}
	}
	for exp := n.Exp; exp < s.step.Exp; exp++ {
		if divisor <= math.MaxUint64/10 {
			divisor *= 10
		} else {
			low /= 10 // far below one step
		}
	}
	count, rest := bits.Div64(high, low, divisor)
	if rest >= divisor-rest {
		count, rest = count+1, divisor-rest
	}
	if float64(rest) > s.selection.Step.Slack*float64(divisor) {
		return 0, s.offGrid()
	}
	return count, nil
}

// PutFloat adds a binary floating-point number.
func (s *Sink) PutFloat(v float64) *report.Fault {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return report.Damage("is no finite number", "remove such values from the capture")
	}
	if s.probe != nil {
		if s.probe.wants(s.progress.numbers) {
			s.probe.keep(s.progress.numbers, lex.FromFloat(v))
		}
		s.progress.numbers++
		return nil
	}
	step := s.selection.Step
	if step.Size == 0 {
		step.Size = 1
	}
	exact := math.Abs(v) / step.Size
	count := math.Round(exact)
	if count >= 1<<63 {
		return s.tooManySteps()
	} else if math.Abs(exact-count) > step.Slack {
		return s.offGrid()
	}
	return s.putCount(uint64(count), v < 0)
}

func (s *Sink) offGrid() *report.Fault {
	const hint = "give --step the size of one count, to which each value is rounded"
	if s.selection.Step.Size == 0 {
		return report.Damage("is not a whole number, as the first values are", hint+"; and save numbers without thousands separators")
	}
	return report.Damage(fmt.Sprintf("is not a multiple of %g, as the first values are", s.selection.Step.Size), hint)
}

func (s *Sink) tooManySteps() *report.Fault {
	return report.Damage(fmt.Sprintf("is too large to count in steps of %g", cmp.Or(s.selection.Step.Size, 1)), "give a larger --step")
}
