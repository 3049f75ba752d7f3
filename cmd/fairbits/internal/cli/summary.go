package cli

import (
	"fmt"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream"
)

// A summary is what a run did. Its JSON names are part of the interface.
type summary struct {
	Inputs        []inputSummary `json:"inputs"`
	Method        string         `json:"method"`
	Kernel        string         `json:"kernel"`
	BytesIn       int64          `json:"bytes_in"`
	FlipsIn       int64          `json:"flips_in"`
	Heads         int64          `json:"heads"`
	BlocksDropped int64          `json:"blocks_dropped"`
	BitsOut       int64          `json:"bits_out"`
	BytesOut      *int64         `json:"bytes_out,omitempty"`
	Draws         *int64         `json:"draws,omitempty"`
	Seconds       float64        `json:"seconds"`
	Interrupted   bool           `json:"interrupted"`
	Guarantee     *guarantee     `json:"guarantee,omitempty"`

	start  time.Time
	misfit bool // ended the check of an input
}

type inputSummary struct {
	Name         string `json:"name"`
	Format       string `json:"format"`
	Description  string `json:"description"`
	Width        int    `json:"width"`
	Lanes        int    `json:"lanes"`
	Samples      int64  `json:"samples"`
	SkippedLines int64  `json:"skipped_lines"`
	Watched      int64  `json:"samples_watched"`
	Tested       int64  `json:"samples_tested"`

	heads int64
}

func newSummary(method string) *summary {
	return &summary{Inputs: []inputSummary{}, Method: method, Kernel: kernel.Active().String(), start: time.Now()}
}

// A consumer is a stream.Reader or a stream.Drawer.
type consumer interface {
	Stats() stream.Stats
	Misfit() *stream.MisfitError
	Coverage() stream.Coverage
}

func (s *summary) add(in *input, by consumer) {
	stats := by.Stats()
	width, lanes := in.Layout()
	// Draws may have used fewer flips than the check has seen.
	samples := func(flips int64) int64 { return min(flips, stats.FlipsIn) / int64(width) }
	s.Inputs = append(s.Inputs, inputSummary{
		Name: in.name, Format: in.capture.Format(), Description: in.capture.Description(), Width: width, Lanes: lanes,
		Samples: samples(stats.FlipsIn), SkippedLines: in.capture.SkippedLines(),
		Watched: samples(by.Coverage().Watched), Tested: samples(by.Coverage().Tested), heads: stats.Heads,
	})
	s.misfit = s.misfit || by.Misfit() != nil
	s.FlipsIn, s.Heads = s.FlipsIn+stats.FlipsIn, s.Heads+stats.Heads
	s.BlocksDropped, s.BitsOut = s.BlocksDropped+stats.BlocksDropped, s.BitsOut+stats.BitsOut
	s.BytesIn, s.Seconds = in.count.Load(), time.Since(s.start).Seconds()
}

func (s *summary) lines() (lines []string) {
	var samples, watched, tested int64
	noun := "flip"
	for _, in := range s.Inputs {
		amount := counted(in.Samples, "flip")
		if in.Width > 1 {
			noun, amount = "sample", counted(in.Samples, "sample")
		} else if in.Samples > 0 {
			amount += fmt.Sprintf(", %.2f%% heads", 100*float64(in.heads)/float64(in.Samples))
		}
		if in.SkippedLines > 0 {
			amount += ", " + counted(in.SkippedLines, "line") + " skipped"
		}
		lines, samples = append(lines, fmt.Sprintf("read %s as %s: %s", displayName(in.Name), in.Description, amount)), samples+in.Samples
		watched, tested = watched+in.Watched, tested+in.Tested
	}
	var made string
	switch {
	case samples == 0:
		return lines
	case s.Draws != nil:
		made = "drew " + counted(*s.Draws, "integer") + " with " + s.Method
	default:
		made = fmt.Sprintf("wrote %s with %s, at %.3f bits a %s", humanize.Bytes(uint64(*s.BytesOut)), s.Method, float64(s.BitsOut)/float64(samples), noun)
	}
	made += fmt.Sprintf(", from %s at %s/s (%s)", humanize.Bytes(uint64(s.BytesIn)), humanize.Bytes(uint64(float64(s.BytesIn)/max(s.Seconds, 1e-6))), s.Kernel)
	if s.Interrupted {
		made += ", until interrupted"
	}
	if hashed := s.Guarantee.lines(); len(hashed) > 0 {
		return append(append(lines, made), hashed...)
	}
	coverage := coverageLine(watched, tested, samples)
	if s.misfit && watched < samples {
		coverage += ", since a misfit ends the check"
	}
	return append(lines, coverage, made)
}

func coverageLine(watched, tested, samples int64) string {
	switch {
	case tested == samples:
		return "tested all of the input in full"
	case watched == 0:
		return "tested " + portion(tested, samples) + " of the input in full"
	}
	return fmt.Sprintf("watched %s of the input, and tested %s in full", portion(watched, samples), portion(tested, samples))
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

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
