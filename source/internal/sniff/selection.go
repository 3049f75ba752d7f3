package sniff

import (
	"cmp"
	"fmt"

	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// This file puts the user's choices among the samples into a plan.

func checkChannel(lanes int, req plan.Request) error {
	lanes = max(lanes, 1)
	if req.Channel > lanes {
		return report.Refuse(fmt.Sprintf("the input has %s, and so no channel %d", report.Plural(lanes, "channel"), req.Channel),
			"give --channel a lower number, or leave it out; for a column of a table, use --column")
	}
	return nil
}

func askedOf(s plan.Selection, req plan.Request) plan.Selection {
	s.Channel = req.Channel
	s.Diff = req.Diff
	s.Shift = req.Shift
	s.Width, s.Masks = cmp.Or(req.LowBits, req.Width), req.LowBits != 0
	if req.Step != 0 {
		s.Step = plan.Step{Size: req.Step, Slack: plan.AnySlack}
	}
	return s
}

// Selection returns p with the choices among its numbers.
func Selection(p plan.Plan, req plan.Request) (plan.Plan, error) {
	size := cmp.Or(req.WordBits, p.Select.WordBits)
	p.Select = askedOf(p.Select, req)
	switch s := &p.Select; {
	case size == 0:
	case req.Width == 0 && (req.Diff || req.Shift != 0 || req.LowBits != 0):
		s.WordBits = 0 // each word is one sample
	default:
		// The other choices are among the samples that are cut from the flips.
		*s = plan.Selection{Step: s.Step, Lanes: s.Lanes, Channel: s.Channel, WordBits: size, Width: 1}
	}
	return p, checkChannel(p.Select.Lanes, req)
}

// Repacking returns the choices among unsigned samples that are packed at a width.
func Repacking(width, lanes int, req plan.Request) (plan.Selection, error) {
	s := askedOf(plan.Selection{Lanes: lanes}, req)
	if req.Shift >= width {
		return s, report.Refuse(fmt.Sprintf("samples of %s have none left after a shift of %d", report.Plural(width, "bit"), req.Shift), "give a lower --shift")
	}
	if req.Diff {
		width++ // for the sign
	}
	width -= req.Shift
	if req.ChangesNumbers() {
		width = min(width, plan.MaxWidth)
	}
	s.Width = cmp.Or(s.Width, width)
	return s, checkChannel(lanes, req)
}

// OneColumn takes a channel from columns of flips or bytes, by reading no other.
func OneColumn(p plan.Plan, req plan.Request) (plan.Plan, error) {
	if err := checkChannel(p.Select.Lanes, req); err != nil || req.Channel == 0 || p.Select.Lanes <= 1 {
		return p, err
	}
	switch t, i := &p.Text, req.Channel-1; t.Layout {
	case plan.InTable:
		t.Table.Columns = t.Table.Columns[i : i+1]
	case plan.InFields:
		t.Fields.Keys, t.Fields.Units = t.Fields.Keys[i:i+1], t.Fields.Units[i:i+1]
	default:
		t.Keys.Paths = t.Keys.Paths[i : i+1]
	}
	p.Notes = append(p.Notes, fmt.Sprintf("channel %d of %d", req.Channel, p.Select.Lanes))
	return p, nil
}
