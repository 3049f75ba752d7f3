package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/internal/phrase"
)

// CheckOff is the [Summary.Check] of a run that tested nothing.
const CheckOff = "off"

// A Summary is what a run of extract or draw did. Its JSON names are part of the interface.
type Summary struct {
	Inputs        []InputSummary `json:"inputs"`
	Method        string         `json:"method"`
	Kernel        string         `json:"kernel"`
	Check         string         `json:"check"`
	BytesIn       int64          `json:"bytes_in"`
	FlipsIn       int64          `json:"flips_in"`
	Heads         int64          `json:"heads"`
	BlocksDropped int64          `json:"blocks_dropped"`
	BitsOut       int64          `json:"bits_out"`
	BytesOut      *int64         `json:"bytes_out,omitempty"`
	Draws         *int64         `json:"draws,omitempty"`
	Seconds       float64        `json:"seconds"`
	Interrupted   bool           `json:"interrupted"`
	Auto          *Choice        `json:"auto,omitempty"`
	Guarantee     *Guarantee     `json:"guarantee,omitempty"`

	DrawNoun    string `json:"-"` // for one draw, unless it is an integer
	MisfitFound bool   `json:"-"` // and ended the check of an input
}

// An InputSummary is what a run took from one input.
type InputSummary struct {
	Name         string `json:"name"`
	Format       string `json:"format"`
	Description  string `json:"description"`
	Width        int    `json:"width"`
	Lanes        int    `json:"lanes"`
	Samples      int64  `json:"samples"`
	SkippedLines int64  `json:"skipped_lines"`
	Watched      int64  `json:"samples_watched"`
	Tested       int64  `json:"samples_tested"`
	// SmallestCorrelation is what the check could have found, if the input is too short for it to see much.
	SmallestCorrelation float64 `json:"smallest_correlation,omitempty"`

	DisplayName string `json:"-"`
	Heads       int64  `json:"-"`
}

// Lines returns the summary as text.
func (s *Summary) Lines() (lines []string) {
	var samples, watched, tested int64
	widest := 1
	for _, in := range s.Inputs {
		lines = append(lines, in.Line())
		samples += in.Samples
		watched += in.Watched
		tested += in.Tested
		widest = max(widest, in.Width)
	}
	if samples == 0 {
		return lines
	}
	lines = append(lines, s.checkLine(watched, tested, samples), s.outputLine(samples, phrase.Noun(widest)))
	if s.Auto != nil {
		lines = append(lines, s.Auto.line())
	}
	switch {
	case s.Guarantee != nil:
		lines = append(lines, s.Guarantee.lines()...)
	case s.Auto != nil && !s.MisfitFound:
		lines = append(lines, exactGuarantee)
	}
	return lines
}

// checkLine says how much of so many samples the check has seen.
func (s *Summary) checkLine(watched, tested, samples int64) string {
	if s.Check == CheckOff {
		return "the check was off, so neither the input nor the output was tested"
	}
	line := coverageLine(watched, tested, samples)
	if s.MisfitFound && watched < samples {
		line += ", since a misfit ends the check"
	}
	return line + s.shortness()
}

// shortness says how little the check could see in the shortest input, if that is too short.
func (s *Summary) shortness() string {
	shortest := slices.MaxFunc(s.Inputs, func(a, b InputSummary) int { return cmp.Compare(a.SmallestCorrelation, b.SmallestCorrelation) })
	subject := "it"
	if len(s.Inputs) > 1 {
		subject = shortest.DisplayName
	}
	switch shortest.SmallestCorrelation {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf(", but %s is too short for the check to find any correlation, even one of 1", subject)
	}
	return fmt.Sprintf(", but %s is too short for the check to find a correlation below about %.2f", subject, shortest.SmallestCorrelation)
}

// Line says what was read.
func (in InputSummary) Line() string {
	amount := ui.Counted(in.Samples, phrase.Noun(in.Width))
	if in.Width == 1 && in.Samples > 0 {
		amount += fmt.Sprintf(", %.2f%% heads", 100*float64(in.Heads)/float64(in.Samples))
	}
	if in.SkippedLines > 0 {
		amount += ", " + ui.Counted(in.SkippedLines, "line") + " skipped"
	}
	return fmt.Sprintf("read %s as %s: %s", in.DisplayName, in.Description, amount)
}

// outputLine says what was made of so many samples, and how fast.
func (s *Summary) outputLine(samples int64, noun string) string {
	var line string
	if s.Draws != nil {
		line = "drew " + ui.Counted(*s.Draws, cmp.Or(s.DrawNoun, "integer")) + " with " + s.Method
	} else {
		yield := float64(s.BitsOut) / float64(samples)
		line = fmt.Sprintf("wrote %s with %s, at %.3f bits a %s", humanize.Bytes(uint64(*s.BytesOut)), s.Method, yield, noun)
	}
	speed := float64(s.BytesIn) / max(s.Seconds, 1e-6)
	line += fmt.Sprintf(", from %s at %s/s (%s)", humanize.Bytes(uint64(s.BytesIn)), humanize.Bytes(uint64(speed)), s.Kernel)
	if s.Interrupted {
		line += ", until interrupted"
	}
	return line
}

func coverageLine(watched, tested, samples int64) string {
	switch {
	case tested == samples:
		return "tested all of the input in full"
	case watched == 0:
		return "tested " + portion(tested, samples) + " of the input in full"
	}
	return fmt.Sprintf("ran the quick tests on %s of the input, and the full test on %s", portion(watched, samples), portion(tested, samples))
}

// portion never rounds to all or to none.
func portion(part, whole int64) string {
	switch part {
	case 0:
		return "none"
	case whole:
		return "all"
	}
	return strconv.FormatFloat(min(100*float64(part)/float64(whole), 99), 'g', 2, 64) + "%"
}
