package sniff

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// This file holds what tables, logs and JSON share in choosing among columns.

// lookUp resolves the text of --column: as one name if that is found, and else as
// names with commas between them. It returns the first name that is not found.
func lookUp(text string, find func(name string) []*column) (picked []*column, missing string, err error) {
	wanted := []string{text}
	if len(find(text)) == 0 {
		wanted = strings.Split(text, ",")
	}
	for _, name := range wanted {
		name = strings.TrimSpace(name)
		switch found := find(name); {
		case name == "":
			return nil, text, nil
		case len(found) == 0:
			return nil, name, nil
		case len(found) > 1 && found[0].number > 0:
			return nil, "", report.Refuse("the columns "+names(found)+" share a name", "give a number to --column")
		case len(found) > 1:
			return nil, "", report.Refuse("the keys "+names(found)+" share a name", "give one of those, in full, to --column")
		case slices.Contains(picked, found[0]):
			return nil, "", report.Refuse(fmt.Sprintf("column %s is named twice, which would repeat its samples", found[0]), "give it to --column once")
		default:
			picked = append(picked, found[0])
		}
	}
	return picked, "", nil
}

// byName finds keys, and prefers one in the very same case.
func byName(all []*column, matches func(c *column, name string) bool) func(string) []*column {
	return func(name string) []*column {
		if exact := filter(all, func(c *column) bool { return c.name == name }); len(exact) > 0 {
			return exact
		}
		return filter(all, func(c *column) bool { return matches(c, name) })
	}
}

// refuseTrend lets times through for their differences, or for their low bits,
// which in a clock's readings are jitter. A count has neither.
func refuseTrend(picked []*column, req plan.Request) error {
	for _, c := range picked {
		trend := c.trend
		if ofClock, isClock := c.clockTrend(); isClock {
			trend = ofClock
		}
		switch {
		case trend == noTrend || len(c.cells) < fewestRows || req.LowBits != 0:
		case trend == counting:
			return report.Refuse("column "+c.String()+" counts the rows or the time, and holds no samples", "give a column of samples, with --column if need be")
		case !req.Diff:
			return report.Refuse("column "+c.String()+" only rises or falls, as times do, and holds no samples", "for the jitter of a clock, use --low-bits",
				offerGaps("if these are the times of events, take the gaps between them with %s", []*column{c})...)
		}
	}
	return nil
}

// dataColumns returns the columns that may hold the samples, or an error if the
// rows are of a kind that holds none as they stand.
func dataColumns(all []*column, req plan.Request) ([]*column, error) {
	if err := refuseCounts(all); err != nil {
		return nil, err
	}
	data := filter(all, (*column).mayHoldSamples)
	changing := filter(data, func(c *column) bool { return c.changes > 0 && !c.alternates() })
	if times := risingNumbers(all); req.Diff && len(times) > 0 {
		return append(times, changing...), nil
	}
	if len(changing) > 0 {
		return data, nil
	}
	return columnsBesideTimes(all, data, req)
}

// columnsBesideTimes is dataColumns for rows whose data, if they have any, stands still or only alternates.
func columnsBesideTimes(all, data []*column, req plan.Request) ([]*column, error) {
	times := eventTimes(all)
	trending := filter(all, func(c *column) bool { return c.trend != noTrend || slices.Contains(times, c) })
	gaps := offerGaps("for the gaps between events, add %s", times)
	isStill := len(filter(data, (*column).isConstant)) == len(data)
	switch {
	case len(trending) == 0 || len(times) == 0 && len(data) > 0:
		return data, nil
	case req.Diff && len(times) > 0:
		return times, nil
	case slices.ContainsFunc(data, (*column).alternates):
		return nil, report.Refuse("column "+filter(data, (*column).alternates)[0].String()+" changes on every row, so the rows are transitions, and the noise is in their times", "", gaps...)
	case !isStill:
		return data, nil
	case len(data) > 0 && req.LowBits == 0:
		return nil, report.Refuse(fmt.Sprintf("only %s changes, and it only rises, as times do", named("column", times[:1])),
			"if the samples were to be in "+named("column", data)+", check the device", gaps...)
	case len(times) > 0 && len(trending) > 1 && req.LowBits == 0:
		return nil, report.Refuse("the columns "+names(trending)+" count or only rise, and hold no samples", "", gaps...)
	}
	return times[:min(len(times), 1)], refuseTrend(trending[:1], req)
}

// severalColumns is the doubt between the columns of data among all. It offers one
// alone only if no other changes, as otherwise nothing shows which is right.
func severalColumns(holder string, data, all []*column, more ...report.Offer) error {
	var offers []report.Offer
	changing := filter(data, func(c *column) bool { return !c.isConstant() })
	switch {
	case len(changing) == 1:
		offers = append(offers, report.Offer{Words: "only one changes, which %s reads", Flags: plan.Request{Column: changing[0].argument()}})
	case len(changing) > 1 && changing[0].number > 0 && len(changing) <= mostJoined && overlap(changing):
		var arguments []string
		for _, c := range changing {
			arguments = append(arguments, c.argument())
		}
		offers = append(offers, report.Offer{Words: allFromOneSource, Flags: plan.Request{Column: strings.Join(arguments, ",")}})
	}
	offers = slices.Concat(offers, more, offerGaps("if the noise is in the times of the rows, add %s", eventTimes(all)))
	return report.Refuse(holder+" has several columns that could hold the samples: "+names(data), "name the one that holds them with --column", offers...)
}

// mostJoined is the most columns that an offer lists.
const mostJoined = 8

const allFromOneSource = "if all are from one source, add %s"

func countsError() error {
	return report.Refuse("the input holds counts of outcomes, and counts keep no order of shots, which is where the randomness is",
		"save each shot in order, as with memory=True and get_memory in Qiskit")
}

var (
	countNames   = []string{"count", "counts", "frequency", "freq", "occurrences", "probability", "shots", "times"}
	outcomeNames = []string{"outcome", "bitstring", "state", "face", "value", "result", "bits", "measurement"}
)

// refuseCounts recognises a histogram: outcomes that are all different, beside numbers.
func refuseCounts(all []*column) error {
	isOneOf := func(c *column, words []string) bool { return slices.Contains(words, strings.ToLower(c.name)) }
	all = filter(all, func(c *column) bool {
		return len(c.cells) > 0 && (c.name != "" || c.trend != counting || len(all) == 2)
	})
	if len(all) != 2 || !all[1].decimals || all[1].flips || all[1].trend == counting {
		return nil
	}
	outcomes := all[0]
	seen := map[string]bool{}
	bitStrings := true
	for _, t := range outcomes.cells {
		text := bytes.Trim(t.text, ":'|>")
		if seen[string(text)] {
			return nil
		}
		seen[string(text)] = true
		bitStrings = bitStrings && len(t.text) == len(outcomes.cells[0].text) && len(text) > 1 && lex.Classify(text).Has(lex.BinaryDigits)
	}
	unnamed := all[1].name == "" && len(seen) >= 4
	if bitStrings && (unnamed || isOneOf(all[1], countNames)) || isOneOf(outcomes, outcomeNames) && isOneOf(all[1], countNames) {
		return countsError()
	}
	return nil
}
