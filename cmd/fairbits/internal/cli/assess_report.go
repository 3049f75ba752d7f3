package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source/assess"
)

const assessmentCaveat = "This is an estimate, and no validation: it has no restart tests and no IID track."

// An assessReport is what assess found. Its JSON names are part of the interface.
type assessReport struct {
	Format      string     `json:"format"`
	Description string     `json:"description"`
	Samples     int        `json:"samples"`
	Width       int        `json:"width"`
	Shift       int        `json:"shift"`
	Bits        int        `json:"bits"`
	MinEntropy  float64    `json:"min_entropy"`
	Lowest      estimate   `json:"lowest"`
	Estimates   []estimate `json:"estimates"`
	Command     string     `json:"command,omitempty"`

	ranOut       bool // the input had no more samples
	widthUnknown bool // nothing says how many bits of a binary file make a sample
}

// An estimate is an assess.Estimate with its JSON names.
type estimate struct {
	Estimator  string  `json:"estimator"`
	BitString  bool    `json:"bit_string"`
	MinEntropy float64 `json:"min_entropy"`
}

func (a *assessment) newReport(in *input, result *assess.Result, command string) *assessReport {
	width, _ := in.Layout()
	r := &assessReport{
		Format: in.capture.Format(), Description: in.capture.Description(), Samples: result.Samples, Width: width,
		Shift: result.Shift, Bits: result.Bits, MinEntropy: result.MinEntropy, Lowest: estimate(result.Lowest),
	}
	for _, e := range result.Estimates {
		r.Estimates = append(r.Estimates, estimate(e))
	}
	r.Command = a.completed(command, in)
	r.ranOut, r.widthUnknown = r.Samples < int(a.samples.value), r.Format == "packed" && width == 1 && !a.in.width.given
	return r
}

func (r *assessReport) write(out io.Writer, asJSON bool) error {
	var text bytes.Buffer
	if !asJSON {
		r.describe(&text)
	} else if err := json.NewEncoder(&text).Encode(r); err != nil {
		return err
	}
	_, err := text.WriteTo(out)
	return err
}

func (r *assessReport) noun() string { return phrase.Noun(r.Width) }

func (r *assessReport) describe(screen *bytes.Buffer) {
	amount := "the first "
	if r.ranOut {
		amount = "all "
	}
	paragraph(screen, "input", r.Description+"; "+amount+counted(int64(r.Samples), r.noun()))
	if part := r.assessedPart(); part != "" {
		paragraph(screen, "assessed", part)
	}
	screen.WriteString("\n")
	r.tabulate(screen)
	screen.WriteString("\n")
	paragraph(screen, "min-entropy", r.meaning())
	if r.Command != "" {
		fmt.Fprintf(screen, "%-*s%s\n", assessLabelColumns, "run", r.Command)
	}
	screen.WriteString("\n" + assessmentCaveat + "\n")
}

// assessedPart is empty where it goes without saying.
func (r *assessReport) assessedPart() string {
	switch {
	case r.widthUnknown:
		return "flip by flip; if each byte is one sample, add --width 8, or a pattern among bytes may be missed"
	case r.Shift > 0:
		return fmt.Sprintf("%d of each sample's %d bits, above the lowest %d, which never change", r.Bits, r.Width, r.Shift)
	case r.Bits < r.Width:
		return fmt.Sprintf("the lowest %d of each sample's %d bits", r.Bits, r.Width)
	}
	return ""
}

func (r *assessReport) meaning() string {
	if r.MinEntropy > 0 {
		// The chance is rounded up, as the min-entropy is rounded down.
		percent := math.Ceil(1000*math.Exp2(-r.MinEntropy)) / 10
		return fmt.Sprintf("%s bits a %s: by the lowest estimate, no guess at the next %[2]s is right more than %.1f%% of the time.",
			phrase.RoundDown(r.MinEntropy), r.noun(), percent)
	}
	dead := "0 bits: the source is stuck or predictable"
	if r.Shift+r.Bits < r.Width {
		dead += " in the bits that were assessed" // those above them may hold noise
	}
	if r.Samples < assess.StandardSamples {
		return dead + ", or these " + r.noun() + "s are too few to show that it is not. " +
			"Check the device and how the input is read, or assess more of them."
	}
	return dead + ", so there is nothing to hash. Check the device and how the input is read."
}

// tabulate gives each estimator a row, with all its figures in bits a sample.
func (r *assessReport) tabulate(screen *bytes.Buffer) {
	row := func(name string, cells [2]string) {
		screen.WriteString(strings.TrimRight(fmt.Sprintf("%-20s%-20s%s", name, cells[0], cells[1]), " ") + "\n")
	}
	heads := [2]string{"bits a " + r.noun()}
	if slices.ContainsFunc(r.Estimates, func(e estimate) bool { return e.BitString }) {
		heads = [2]string{"on the samples", fmt.Sprintf("on the bit string, times %d", r.Bits)}
	}
	row("estimator", heads)
	var cells [2]string
	for i, e := range r.Estimates {
		cell, bits := &cells[0], e.MinEntropy
		if e.BitString {
			cell, bits = &cells[1], bits*float64(r.Bits)
		}
		if *cell = fmt.Sprintf("%.6f", bits); e == r.Lowest {
			*cell += " <- lowest"
		}
		if endsRow := i+1 == len(r.Estimates) || r.Estimates[i+1].Estimator != e.Estimator; endsRow {
			row(e.Estimator, cells)
			cells = [2]string{}
		}
	}
}

const (
	assessLabelColumns = 13
	assessColumns      = 80
)

// paragraph wraps text beside a label.
func paragraph(screen *bytes.Buffer, label, text string) {
	line := fmt.Sprintf("%-*s", assessLabelColumns-1, label)
	for word := range strings.FieldsSeq(text) {
		if len(line)+1+len(word) > assessColumns {
			screen.WriteString(line + "\n")
			line = strings.Repeat(" ", assessLabelColumns-1)
		}
		line += " " + word
	}
	screen.WriteString(line + "\n")
}
