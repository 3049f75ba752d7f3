package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/inspect"
)

// A Report is that of an inspection, with the ways to show it. Its JSON is that of the inspect.Report.
type Report struct{ *inspect.Report }

func (r Report) noun() string { return phrase.Noun(r.Width) }

// noise returns the correlation that one of the lags searched may well reach by chance.
func (r Report) noise() float64 { return 4 / math.Sqrt(float64(len(r.First))) }

// amount says what was examined.
func (r Report) amount() string {
	samples := humanize.Comma(int64(r.Samples)) + " " + r.noun() + "s"
	switch {
	case r.Whole:
		return "all " + samples
	case r.SampledFrom > 0:
		return samples + ", sampled across all " + humanize.Comma(r.SampledFrom)
	}
	return "the first " + samples
}

// Text returns the report as one screen.
func (r Report) Text() string {
	p := &page{labelColumns: 12}
	p.paragraph("input", r.Description+"; "+r.amount())
	if r.Bias != nil {
		p.paragraph("bias", fmt.Sprintf("%.2f%% heads", 100**r.Bias))
	} else {
		p.phrases("histogram", r.histogram()...)
	}
	p.paragraph("entropy", fmt.Sprintf("%.4f bits a %s (Shannon), min-entropy %.4f (most common value)", r.Entropy, r.noun(), r.MinEntropy))
	p.phrases("by order", list(r.EntropyByOrder, func(order int, bits float64) string { return fmt.Sprintf("%d: %.3f", order, bits) })...)
	lags := list(r.Lags, func(_ int, l inspect.Lag) string { return fmt.Sprintf("%d: %+.3f", l.Lag, l.Correlation) })
	p.phrases("lags", append(lags, fmt.Sprintf("(chance: %.3f)", r.noise()))...)
	p.phrases("periods", list(r.Periods, func(_, period int) string { return strconv.Itoa(period) })...)
	p.paragraph("drift", cmp.Or(r.Drift, "none found"))
	if r.Recommended {
		yields := list(r.Yields, func(_ int, y inspect.Yield) string { return fmt.Sprintf("%s %.3f", y.Method, y.Bits) })
		p.phrases("yield", append(yields, "bits a "+r.noun())...)
	}
	p.WriteString("\n")
	p.paragraph("verdict", r.Verdict)
	if r.Command != "" {
		p.line("run", r.Command)
	}
	if r.Fallback != "" {
		p.line("fallback", r.Fallback)
	}
	p.WriteString("\nThis is no SP 800-90B validation: a source can pass here and be predictable.\n")
	return p.String()
}

// list returns a phrase for each item, with commas.
func list[T any](items []T, phrase func(int, T) string) (phrases []string) {
	if len(items) == 0 {
		return []string{"none found"}
	}
	for i, item := range items {
		phrases = append(phrases, phrase(i, item)+",")
	}
	phrases[len(items)-1] = strings.TrimSuffix(phrases[len(items)-1], ",")
	return phrases
}

// histogram lists every value, or the range and the most common ones.
func (r Report) histogram() (phrases []string) {
	const most = 12
	bins := r.Histogram
	if len(bins) > most {
		phrases = []string{fmt.Sprintf("%d values from %d to %d, most often", len(bins), bins[0].Value, bins[len(bins)-1].Value)}
		bins = slices.SortedStableFunc(slices.Values(bins), func(a, b inspect.Bin) int { return b.Count - a.Count })[:most/2]
	}
	return append(phrases, list(bins, func(_ int, b inspect.Bin) string {
		return fmt.Sprintf("%d: %.1f%%", b.Value, 100*float64(b.Count)/float64(r.Samples))
	})...)
}
