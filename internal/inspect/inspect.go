// Package inspect describes a source, and finds the model that suits it.
package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// MaxBits is the most of a capture that is worth examining.
const MaxBits = 1 << 23

// A Capture is the start of a source, with at least one sample.
type Capture struct {
	Samples             bitpack.Bits
	Layout              extract.Model // as the format gives it, with a width and lanes of 1 or more
	Whole               bool
	Format, Description string
	// MayGroup is set for raw bytes, which could as well be samples as flips.
	MayGroup bool
	// NamedWidth is set if the width came from a flag, which extract needs too.
	NamedWidth bool
	// Words end the command that reads the capture.
	Words []string
	// Output is the file that the command writes, by default fair.bin.
	Output string
}

// A Report is what was found. Its JSON names are part of the interface.
type Report struct {
	Format      string `json:"format"`
	Description string `json:"description"`
	Samples     int    `json:"samples"`
	Whole       bool   `json:"whole"`
	Width       int    `json:"width"`

	Bias           *float64  `json:"bias,omitempty"`
	Histogram      []Bin     `json:"histogram"`
	Entropy        float64   `json:"entropy"`
	MinEntropy     float64   `json:"min_entropy"`
	EntropyByOrder []float64 `json:"entropy_by_order"`
	Lags           []Lag     `json:"lags"`
	Periods        []int     `json:"periods"`

	Independent bool     `json:"independent"`
	Finding     string   `json:"finding,omitempty"`
	Drift       string   `json:"drift,omitempty"`
	Unexplained string   `json:"unexplained,omitempty"`
	Recommended bool     `json:"recommended"`
	Flags       []string `json:"flags"`
	Yields      []Yield  `json:"yields"`
	Verdict     string   `json:"verdict"`
	Command     string   `json:"command,omitempty"`

	values          []float64
	autocorrelation []float64 // from lag 1 on
}

// Examine makes the report on a capture.
func Examine(c Capture) *Report {
	width := c.Layout.Width
	c.Samples.Len = c.Samples.Len / width * width
	r := &Report{Format: c.Format, Description: c.Description, Samples: c.Samples.Len / width, Whole: c.Whole, Width: width, Flags: []string{}, Yields: []Yield{}}
	r.describe(c)

	s := &search{Capture: c}
	r.EntropyByOrder, r.Periods = s.entropyByOrder(), []int{}
	model := c.Layout
	misfit := s.misfit(model)
	if r.Independent = misfit == nil; !r.Independent {
		r.Finding = misfit.Text
		model, misfit = s.bestModel()
		r.Periods = append(r.Periods, s.periods...)
	}
	if drift := s.drift(model); drift != nil {
		r.Drift = drift.Text
	}
	entropy := s.entropy(model)
	if misfit != nil {
		r.Unexplained = misfit.Text
	}
	const closeShare = 0.02 // of the entropy, that a model may leave unexplained
	switch {
	case entropy*float64(r.Samples) < 8 || !r.Independent && entropy < 1e-3*r.Entropy:
		r.Independent, r.Verdict = false, "The input is constant, a fixed pattern or very short: it holds next to no entropy. No model is recommended."
	case misfit != nil && misfit.Excess*float64(width)/float64(model.Width) > closeShare*entropy:
		r.Verdict = fmt.Sprintf("Not independent: %s. No model comes close, so none is recommended: even under the best, %s.", r.Finding, r.Unexplained)
	default:
		r.recommend(c, model)
	}
	return r
}

func (r *Report) recommend(c Capture, model extract.Model) {
	given := c.Layout
	if c.NamedWidth {
		given.Width = 0
	}
	r.Recommended, r.Flags, r.Yields = true, append(r.Flags, Flags(model, given)...), yields(c, model, r.Bias)
	method, flags := "cascade", strings.Join(r.Flags, " ")
	switch {
	case r.Independent && r.Samples < 1000:
		r.Verdict = "No dependence was found, but so few " + r.noun() + "s could show only the grossest."
	case r.Independent:
		r.Verdict = "No dependence was found."
	case len(r.Flags) == 0:
		r.Verdict = fmt.Sprintf("Not quite independent: %s. No model does better, so the output is close to uniform but not exact.", r.Finding)
	case r.Unexplained == "":
		r.Verdict = fmt.Sprintf("Not independent: %s. Under %s no dependence is left to find.", r.Finding, flags)
	default:
		r.Verdict = fmt.Sprintf("Not independent: %s. The best model is %s. It leaves this unexplained, so the output is close to uniform but not exact: %s.",
			r.Finding, flags, r.Unexplained)
	}
	if r.Drift != "" {
		method = "prime:5"
		r.Verdict += " As the bias drifts, avoid cascade and peres."
	}
	r.Command = strings.Join(slices.Concat([]string{"fairbits extract -m", method}, r.Flags, c.Words, []string{"-o", cmp.Or(c.Output, "fair.bin")}), " ")
}

func (r *Report) noun() string {
	if r.Width == 1 {
		return "flip"
	}
	return "sample"
}

// Flags returns the flags that ask for a model, where the input gives another.
func Flags(model, given extract.Model) (flags []string) {
	add := func(name string, value, unasked int) {
		if value != unasked {
			flags = append(flags, name, strconv.Itoa(value))
		}
	}
	add("--width", model.Width, given.Width)
	add("--order", model.Order, 0)
	add("--lanes", model.Lanes, given.Lanes)
	return flags
}
