package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const (
	// closeShare is the share of the entropy that a recommended model may leave unexplained.
	closeShare = 0.02
	// fewSamples can show only gross faults.
	fewSamples = 1000
)

// judge finds the best route, and says what to do.
func (r *Report) judge(c *capture) error {
	first, where, end := c.firstFault()
	best, readings := route{capture: c, model: c.layout, unexplained: first}, []*capture{c}
	if r.Independent = first == nil; !r.Independent {
		r.Finding = first.Text
	}
	if first != nil && first.Kind <= fit.Repeat {
		search := c.newSearch(where)
		var periods []int
		best.model, best.unexplained, periods = search.Best()
		r.Periods, readings = append(r.Periods, periods...), c.wholeSamples(search.Grouped, r.Lags)
	}
	best.drift = c.drift(best.model)
	entropy := best.entropy()
	if entropy*float64(r.Samples) < 8 || !r.Independent && fit.IsPattern(entropy, r.Entropy) && first.Kind != fit.Sorted {
		r.Independent, r.Verdict = false, "The input is constant, a fixed pattern or very short: it holds next to no entropy. No model is recommended."
		return nil
	}
	// A part of a faulty capture may hide its fault, and does not mend it.
	isFaulty := first != nil && first.Kind > fit.Drift
	if isSound := r.Independent && best.exact(); !isSound && !isFaulty {
		best = bestRoute(best, readings)
	}
	if best.drift != nil {
		r.Drift = best.drift.Text
	}
	if best.unexplained == nil {
		r.recommend(c, best)
		return nil
	}

	if !isFaulty {
		worst, _ := c.worst(best.model)
		best.unexplained = cmp.Or(worst, best.unexplained)
	}
	r.Unexplained = best.unexplained.Text
	if best.unexplained.Kind > fit.Drift && !isFaulty {
		first, isFaulty = best.unexplained, true
		_, end = c.watch(best.model)
	}
	switch {
	case isFaulty:
		r.Verdict = fmt.Sprintf("The capture is faulty: %s. No model is recommended. %s", first.Text, advice.RemedySentence(first.Kind))
	case best.unexplained.Excess*float64(c.layout.Width)/float64(best.model.Width) > closeShare*entropy:
		r.Verdict = fmt.Sprintf("Not independent: %s. No model comes close, so none is recommended", r.Finding)
		if r.Unexplained != r.Finding {
			r.Verdict += ": even under the best, " + r.Unexplained
		}
		r.Verdict += "." + c.blameSilence()
	default:
		r.recommend(c, best)
	}
	// An assessment allows for a repeat only among the samples that it sees.
	if first.Kind == fit.Sorted || first.Kind == fit.Repeat && end > assessedSamples*int64(c.layout.Width) {
		return nil
	}
	return r.addFallback(c, readings)
}

// blameSilence returns a sentence about a long stretch in which wide samples stand
// still, as before a microphone wakes up, or "". That spoils every route and the estimate.
func (c *capture) blameSilence() string {
	const leastRows = 500
	head, row := c.stretches[0], c.layout.Width*c.layout.Lanes
	if c.layout.Width == 1 || row > 64 {
		return ""
	}
	var longest, start, changes int
	for at, since := row, 0; at+row <= head.Len; at += row {
		if head.Uint(at, row) != head.Uint(at-row, row) {
			since, changes = at, changes+1
		} else if at-since > longest {
			longest, start = at-since, since
		}
	}
	// A source that seldom changes has long runs by nature.
	if rows := longest/row + 1; rows >= leastRows && changes > head.Len/row/4 {
		return fmt.Sprintf(" From sample %d on, %d in a row stand still, and a capture without that part may do far better.",
			start/c.layout.Width+1, rows*c.layout.Lanes)
	}
	return ""
}

// firstFault returns what is wrong with the samples as they are, or nil; the window
// that shows it best; and the bit by which the stream's check has found a misfit.
func (c *capture) firstFault() (_ *fit.Finding, where fit.Stretch, end int64) {
	worst, where := c.worst(c.layout)
	watched, end := c.watch(c.layout)
	if worst == nil || watched != nil && watched.Kind > fit.Drift {
		return watched, where, end
	}
	return worst, where, end
}

// entropy returns the bits in a sample of the source, where it has most: a capture may start or end in silence.
func (r route) entropy() (most float64) {
	windows := r.windows(r.model.Width)
	for _, i := range slices.Compact([]int{0, (len(windows) - 1) / 2, max(len(windows)-2, 0)}) {
		_, counted := r.tester.Cost(windows[i].Bits, r.model)
		most = max(most, counted*float64(r.layout.Width)/float64(r.model.Width)/r.spent)
	}
	return most
}

func (r *Report) recommend(given *capture, best route) {
	r.Recommended, r.Reading, r.Model, r.Yields = true, best.reading, best.model, best.yields(r.Bias)
	if best.model.Width != best.layout.Width {
		r.Reading.Width, best.layout.Width = best.model.Width, best.model.Width
	}
	r.Flags = append(append(r.Flags, r.Reading.flags(given.reading)...), advice.Flags(best.model, best.layout)...)
	method, flags := "cascade", strings.Join(r.Flags, " ")
	switch changed := best.capture != given || best.model != given.layout; {
	case r.Independent && changed:
		r.Verdict = fmt.Sprintf("The samples drift. Under %s no drift or dependence is left to find.", flags)
	case r.Independent && r.Samples < fewSamples:
		r.Verdict = "No dependence was found, but so few samples could show only the grossest."
	case r.Independent:
		r.Verdict = "No dependence was found."
	case r.Unexplained == "":
		r.Verdict = fmt.Sprintf("Not independent: %s. Under %s no dependence is left to find.", r.Finding, flags)
	case !changed:
		r.Verdict = fmt.Sprintf("Not quite independent: %s. No model does better, so the output is close to uniform but not exact.", r.Finding)
	default:
		r.Verdict = fmt.Sprintf("Not independent: %s. The best model is %s. It leaves this unexplained, so the output is close to uniform but not exact: %s.",
			r.Finding, flags, r.Unexplained)
	}
	if r.Drift != "" {
		method = "prime:5"
		r.Verdict += " As the bias drifts, avoid cascade and peres."
	}
	r.Command = strings.Join(append([]string{"fairbits extract -m", method}, r.Flags...), " ")
}
