package text

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

var offerLabels = report.OfferFormat("if the lines start with a label, try %s", plan.Auto)

// A labelCutter finds what stands before the values of a line: a label that the plan
// names, or in a list an index in brackets.
type labelCutter struct {
	job
	// inOther is set from a line of another channel up to the next of the one that is read.
	inOther bool
}

// reach returns how much of a line that starts with a byte must have come, for cut to decide.
func (c *labelCutter) reach(first byte) int {
	switch {
	case c.plan.Labels.Name != "":
		return lex.MaxLabel
	case c.plan.Layout == plan.InList && first == '[':
		return lex.IndexReach
	case c.mayTakeLabelForHex():
		return lex.HexLabelReach
	}
	return 0
}

func (c *labelCutter) mayTakeLabelForHex() bool {
	return c.plan.Layout == plan.InList && c.plan.Notation == plan.HexBytes
}

// cut returns the length of what starts a line and is no data, or that the whole line is another channel's.
func (c *labelCutter) cut(line []byte) (length int, isOther bool, f *report.Fault) {
	if labels := &c.plan.Labels; labels.Name != "" {
		label, ok := lex.CutLabel(line)
		switch {
		case !ok:
		case string(label.Name) == labels.Name || labels.AreNumbered && lex.Stem(label.Name) == labels.Name:
			length, c.inOther = label.End, false
		case labels.HasOthers && lex.Stem(label.Name) == lex.Stem([]byte(labels.Name)):
			c.inOther = true
		}
	}
	if c.inOther {
		c.ledger.Add(report.OtherFields, 1)
		return 0, true, nil
	}
	if length == 0 && c.plan.Layout == plan.InList {
		length = lex.IndexLength(line)
	}
	if length > 0 {
		c.ledger.Add(report.Label, 1)
		return length, false, nil
	}
	return 0, false, c.refuseHexLabel(line)
}

// refuseHexLabel returns the fault of a label that the plan does not name, and that would be read as bytes.
func (c *labelCutter) refuseHexLabel(line []byte) *report.Fault {
	length := lex.HexLabelLength(line)
	if length == 0 || !c.mayTakeLabelForHex() {
		return nil
	}
	f := report.Damage("is a label or an address that the first lines do not have, and no hex", "remove it, or name the label to read with --column", offerLabels)
	f.Length = length
	return f
}
