// Package render shows the report of an inspection, as a screen of text or as a picture.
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

// A Report can be shown.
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

const (
	labelColumns = 12
	textColumns  = 68
)

// Text returns the report as one screen.
func (r Report) Text() string {
	var screen strings.Builder
	put := func(label string, phrases ...string) {
		line := ""
		for _, phrase := range phrases {
			if line != "" && len(line)+1+len(phrase) > textColumns {
				fmt.Fprintf(&screen, "%-*s%s\n", labelColumns, label, line)
				label, line = "", ""
			}
			line = strings.TrimSpace(line + " " + phrase)
		}
		fmt.Fprintf(&screen, "%-*s%s\n", labelColumns, label, line)
	}
	say := func(label, format string, args ...any) { put(label, strings.Fields(fmt.Sprintf(format, args...))...) }

	say("input", "%s; %s", r.Description, r.amount())
	if r.Bias != nil {
		say("bias", "%.2f%% heads", 100**r.Bias)
	} else {
		put("histogram", r.histogram()...)
	}
	say("entropy", "%.4f bits a %s (Shannon), min-entropy %.4f (most common value)", r.Entropy, r.noun(), r.MinEntropy)
	put("by order", list(r.EntropyByOrder, func(order int, bits float64) string { return fmt.Sprintf("%d: %.3f", order, bits) })...)
	put("lags", append(list(r.Lags, func(_ int, l inspect.Lag) string { return fmt.Sprintf("%d: %+.3f", l.Lag, l.Correlation) }),
		fmt.Sprintf("(chance: %.3f)", r.noise()))...)
	put("periods", list(r.Periods, func(_, period int) string { return strconv.Itoa(period) })...)
	say("drift", "%s", cmp.Or(r.Drift, "none found"))
	if r.Recommended {
		put("yield", append(list(r.Yields, func(_ int, y inspect.Yield) string { return fmt.Sprintf("%s %.3f", y.Method, y.Bits) }), "bits a "+r.noun())...)
	}
	screen.WriteString("\n")
	say("verdict", "%s", r.Verdict)
	if r.Command != "" {
		put("run", r.Command)
	}
	if r.Fallback != "" {
		put("fallback", r.Fallback)
	}
	screen.WriteString("\nThis is no SP 800-90B validation: a source can pass here and be predictable.\n")
	return screen.String()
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
