package render

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source/assess"
)

// AssessmentCaveat is said with every assessment.
const AssessmentCaveat = "This is an estimate, and no validation: it has no restart tests and no IID track."

// An Assessment is what assess found. Its JSON names are part of the interface.
type Assessment struct {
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
	// Claim is the min-entropy in the command, and ClaimBasis says which estimate that is.
	Claim      float64 `json:"claim,omitempty"`
	ClaimBasis string  `json:"claim_basis,omitempty"`

	ClaimOrigin  string `json:"-"` // the basis in words
	RanOut       bool   `json:"-"` // the input had no more samples
	WidthUnknown bool   `json:"-"` // nothing says how many bits of a binary file make a sample
}

// An estimate is an assess.Estimate with its JSON names.
type estimate struct {
	Estimator  string  `json:"estimator"`
	BitString  bool    `json:"bit_string"`
	MinEntropy float64 `json:"min_entropy"`
}

// NewAssessment returns the report on a result. The caller fills in what only it knows of the input.
func NewAssessment(result *assess.Result) *Assessment {
	r := &Assessment{
		Samples: result.Samples, Shift: result.Shift, Bits: result.Bits,
		MinEntropy: result.MinEntropy, Lowest: estimate(result.Lowest),
	}
	for _, e := range result.Estimates {
		r.Estimates = append(r.Estimates, estimate(e))
	}
	return r
}

func (r *Assessment) noun() string { return phrase.Noun(r.Width) }

// Text returns the report as one screen.
func (r *Assessment) Text() string {
	p := &page{labelColumns: 13}
	amount := "the first "
	if r.RanOut {
		amount = "all "
	}
	p.paragraph("input", r.Description+"; "+amount+ui.Counted(int64(r.Samples), r.noun()))
	if part := r.assessedPart(); part != "" {
		p.paragraph("assessed", part)
	}
	p.WriteString("\n")
	r.tabulate(p)
	p.WriteString("\n")
	p.paragraph("min-entropy", r.meaning())
	if r.Command != "" {
		p.paragraph("claim", fmt.Sprintf("%s bits a %s, which is %s.", phrase.RoundDown(r.Claim), r.noun(), r.ClaimOrigin))
		p.line("run", r.Command)
	}
	p.WriteString("\n" + AssessmentCaveat + "\n")
	return p.String()
}

// assessedPart is empty where it goes without saying.
func (r *Assessment) assessedPart() string {
	switch {
	case r.WidthUnknown:
		return "flip by flip; if each byte is one sample, add --width 8, or a pattern among bytes may be missed"
	case r.Shift > 0:
		return fmt.Sprintf("%d of each sample's %d bits, above the lowest %d, which never change", r.Bits, r.Width, r.Shift)
	case r.Bits < r.Width:
		return fmt.Sprintf("the lowest %d of each sample's %d bits", r.Bits, r.Width)
	}
	return ""
}

func (r *Assessment) meaning() string {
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
func (r *Assessment) tabulate(p *page) {
	row := func(name string, cells [2]string) {
		p.WriteString(strings.TrimRight(fmt.Sprintf("%-20s%-20s%s", name, cells[0], cells[1]), " ") + "\n")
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
		*cell = fmt.Sprintf("%.6f", bits)
		if e == r.Lowest {
			*cell += " <- lowest"
		}
		endsRow := i+1 == len(r.Estimates) || r.Estimates[i+1].Estimator != e.Estimator
		if endsRow {
			row(e.Estimator, cells)
			cells = [2]string{}
		}
	}
}
