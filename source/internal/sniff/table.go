package sniff

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// findTable returns nothing for rows that hold only values and have no header,
// which are a list, unless it has a warning about them.
func findTable(d *document, req plan.Request) (*finding, error) {
	if req.Column == "" && (isPrintedList(d) || isOneRow(d)) {
		return nil, nil
	}
	if req.Column == "1" {
		// The lines of a dump are its only column, as addresses are never data.
		if f, err := findDump(d, req); f != nil || err != nil {
			return f, err
		}
	}
	s := findShape(findDialect(d))
	switch {
	case req.Column == "" && len(s.body) < 2 && !s.numbered:
		return nil, nil
	case len(s.body) == 0:
		return nil, report.Refuse("the input has no rows of values to take a column from", "leave out --column")
	}
	t := &table{shape: s, doc: d, all: s.columns()}
	if req.Column != "" {
		return t.named(req)
	}
	f, err := t.choose(req)
	if err != nil && hasThousands(d) {
		return nil, nil // which the list explains better
	}
	return f, err
}

func isOneRow(d *document) bool { return len(d.lines) == 1 }

// A table is a shape with its columns.
type table struct {
	*shape
	doc *document
	all []*column
}

func (s *shape) columns() []*column {
	// A wider table may well have a dead channel among its hex.
	const widestLabelled = 3
	all := make([]*column, s.width)
	for i := range all {
		c := &column{number: i + 1, cells: make([]token, 0, len(s.body))}
		if s.header != nil && i < len(s.header.cells) {
			c.name = columnName(s.header.cells[i].Text)
		}
		for _, r := range s.body {
			if i < len(r.cells) && len(r.cells[i].Text) > 0 {
				c.cells = append(c.cells, token{r.cells[i].Value(), int32(r.line), r.cells[i].class})
			}
		}
		c.measure(len(s.body))
		// A label such as "adc" only happens to be hex.
		c.label = len(c.cells) > 0 && c.changes == 0 && lex.Cell{Text: c.cells[0].text}.StartsWithLetter() && !c.flips && s.width <= widestLabelled
		all[i] = c
	}
	return all
}

func (t *table) named(req plan.Request) (*finding, error) {
	picked, missing, err := lookUp(req.Column, t.find)
	if missing != "" {
		return nil, report.Refuse(fmt.Sprintf("the table has no column %q; it has %s", missing, names(t.all)), "give one of those to --column, by name or by number")
	}
	if err == nil {
		err = refuseTrend(picked, req)
	}
	if err == nil && t.header != nil {
		err = refuseCounts(t.all)
	}
	if err != nil {
		return nil, err
	}
	f := t.finding(picked, true)
	f.Text.Table.Complete, f.Select.Lanes = true, len(picked)
	f.takeClock(picked, req)
	return f, nil
}

// find takes a number or a name. A row of units may stand between the names and the values.
func (t *table) find(name string) (found []*column) {
	if number, err := strconv.Atoi(name); err == nil {
		return filter(t.all, func(c *column) bool { return c.number == number })
	}
	headers := slices.Clone(t.above)
	if t.header != nil {
		headers = append(headers, *t.header)
	}
	for i := len(headers) - 1; i >= 0 && len(found) == 0; i-- {
		if cells := headers[i].cells; len(cells) >= len(t.all) {
			found = filter(t.all, func(c *column) bool { return strings.EqualFold(columnName(cells[c.number-1].Text), name) })
		}
	}
	return found
}

// choose picks the columns that hold the values, if there is no doubt about them.
func (t *table) choose(req plan.Request) (*finding, error) {
	data, err := dataColumns(t.all, req)
	if err != nil {
		return nil, err
	}
	others := len(filter(t.all, func(c *column) bool { return len(c.cells) > 0 })) - len(data)
	allAre := func(test func(*column) bool) bool { return len(filter(data, test)) == len(data) }
	// The columns of a block are only places in a row.
	isBlock := !t.hasStillColumn(data) && allAre(func(c *column) bool { return c.values && c.trend == noTrend })
	switch {
	case len(data) == 0:
		return nil, nil
	case len(data) == 1 && data[0].isClock():
		f := t.finding(data, true)
		f.takeClock(data, req)
		return f, nil
	case t.hasDecimalCommas() && !hasThousands(t.doc):
		return t.decimalCommas(), nil
	case t.width == 1, t.header == nil && others == 0 && isBlock:
		return t.list(data), nil
	case t.separator.mark == ' ' && t.header == nil && len(data) == 1 && data[0].changes == 0:
		return nil, nil // sentences that happen to be alike
	case len(data) == 1, isBlock && t.numbered, isBlock && allAre(func(c *column) bool { return c.flips }) && (others == 0 || shareAStem(data)):
		f := t.finding(data, false)
		f.Warnings = slices.Concat(f.Warnings, t.doubtGaps(data), t.doubtLabels(data))
		return f, nil
	}
	var more []report.Offer
	if others == 0 && overlap(data) && len(data) > mostJoined {
		more = append(more, report.Offer{Words: allFromOneSource, Flags: plan.Request{Format: plan.Ints}, Else: plan.Request{Format: plan.Bits}})
	}
	return nil, severalColumns("the table", data, t.all, more...)
}

// hasStillColumn reports whether one of a few columns changes far less than
// another, as a channel's number or the digits after a decimal comma do.
func (t *table) hasStillColumn(columns []*column) bool {
	const few, fewestInBody, farLess = 3, 6, 8
	if len(columns) < 2 || len(columns) > few || len(t.body) < fewestInBody {
		return false
	}
	byChanges := func(a, b *column) int { return a.changes - b.changes }
	return farLess*slices.MinFunc(columns, byChanges).changes < slices.MaxFunc(columns, byChanges).changes
}

// shareAStem reports whether names differ only in their digits, as q0 and q1 do.
func shareAStem(columns []*column) bool {
	stem := func(c *column) string { return strings.Trim(c.name, "0123456789") }
	return !slices.ContainsFunc(columns, func(c *column) bool { return stem(c) != stem(columns[0]) })
}

// hasDecimalCommas recognises one column of numbers such as 0,08: in quotes, or
// with zeros after the comma that no whole number would have.
func (t *table) hasDecimalCommas() bool {
	if t.width == 1 {
		isQuotedFraction := func(r row) bool {
			return r.cells[0].class.Has(lex.Decimal) && bytes.IndexByte(r.cells[0].Text, ',') >= 0
		}
		return slices.ContainsFunc(t.body, isQuotedFraction)
	}
	if t.width != 2 || t.separator.mark != ',' || t.header != nil || t.all[0].trend == counting || t.all[0].flips && t.all[1].flips {
		return false
	}
	wholes, fractions := gather(t.all[0].cells), gather(t.all[1].cells)
	isTight := func(r row) bool { return len(r.cells) == 2 && r.cells[1].At == r.cells[0].At+len(r.cells[0].Text)+1 }
	return t.all[0].decimals && wholes.leadingZero == 0 && isTight(t.body[0]) &&
		fractions.leadingZero > 0 && fractions.short() == 0 && fractions.signed+fractions.letters() == 0 && t.all[0].trend == noTrend
}

func (t *table) decimalCommas() *finding {
	f := t.finding(t.all, true)
	f.Text.Table = plan.Table{Separator: ';', Width: 1, Columns: []int{0}}
	f.Notes = []string{"with decimal commas"}
	if t.width == 2 {
		f.take(numbers)
		f.settled = true
		f.Warnings = append(f.Warnings, "each line is read as one number with a decimal comma; if it is two, name one with --column")
	}
	return f
}

// list returns a finding only for the sake of its warnings.
func (t *table) list(data []*column) *finding {
	// With fewer rows, columns from one source may have ranges that do not meet.
	const fewestToMeet = 16
	f := &finding{values: t.doc.values}
	if first := t.body[0]; numbersColumns(first) && t.mayBeHeader(first) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("line %d counts as a header of numbered columns would, and is read as values; if it is a header, remove it", first.line+1))
	}
	if len(t.body) >= fewestToMeet && !overlap(data) {
		f.Warnings = append(f.Warnings, "the columns have ranges that do not meet, yet each row is read in order; name the one that holds the samples with --column")
	}
	if len(f.Warnings) == 0 {
		return nil
	}
	return f
}

// mayBeHeader reports whether a short row that counts stands out: by being three
// cells long, or by a 0 that never comes again.
func (t *table) mayBeHeader(first row) bool {
	const fewestValues = 20
	zeros := 0
	for _, r := range t.body {
		for _, c := range r.cells {
			if string(c.Text) == "0" {
				zeros++
			}
		}
	}
	loneZero := string(first.cells[0].Text) == "0" && zeros == 1 && len(t.body)*t.width >= fewestValues && !t.all[0].flips
	return t.width > 2 || loneZero && (t.width > 1 || t.isFarFromZero())
}

// isFarFromZero reports whether the lowest value after the first is common, or is
// further from 0 than from the highest, so that a 0 is no mere low value.
func (t *table) isFarFromZero() bool {
	const common = 8
	rest := t.all[0].numbers[min(1, len(t.all[0].numbers)):]
	if len(rest) == 0 {
		return false
	}
	lowest, times := slices.Min(rest), 0
	for _, v := range rest {
		if v == lowest {
			times++
		}
	}
	return lowest > 0 && (times >= common && common*times >= len(rest) || 2*lowest > slices.Max(rest))
}

// doubtGaps warns of columns of values that are passed over for their empty cells.
func (t *table) doubtGaps(picked []*column) []string {
	passed := filter(t.all, func(c *column) bool {
		values := len(valuesOf([]*column{c}))
		return c.trend == noTrend && !c.label && c.changes > 0 && !slices.Contains(picked, c) && 2*values > len(c.cells) && (len(c.numbers) > 1 || !c.numeric)
	})
	if len(passed) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("several columns hold values: %s is read, and %s, with gaps, passed over; name the right one with --column", names(picked), names(passed))}
}

func (t *table) finding(picked []*column, named bool) *finding {
	f := &finding{values: valuesOf(picked)}
	f.Text = plan.Text{Layout: plan.InTable, Begun: true, FirstLine: int64(t.body[0].line), Titles: len(t.damaged)}
	for _, r := range t.above {
		if !r.comment && (t.header == nil || r.line != t.header.line) {
			f.Text.Titles++
		}
	}
	if n := len(t.damaged); n > 0 {
		first := t.damaged[n-1].line
		f.Warnings = append(f.Warnings, report.DroppedRow(int64(first), t.doc.lines[first].text, "title"))
	} else if t.headerIsHalfNumbers() {
		f.Warnings = append(f.Warnings, report.DroppedRow(int64(t.header.line), t.doc.lines[t.header.line].text, "header"))
	}
	if t.numbered && t.headerMayBeValues() {
		f.Warnings = append(f.Warnings, fmt.Sprintf("line %d counts, and is taken for a header of numbered columns; if it is values, add --from ints", t.header.line+1))
	}
	f.Text.Table = t.cells(picked, named)
	f.Notes = []string{t.describe(picked)}
	if others := filter(t.all, func(c *column) bool { return len(c.cells) > 0 && !slices.Contains(picked, c) }); !named && len(others) == 0 {
		f.Text.Layout, f.Notes = plan.InList, []string{"in rows under a header"}
	}
	return f
}

// headerMayBeValues reports whether the body has values as low and as high as the
// numbers of its header, which a few dice can roll.
func (t *table) headerMayBeValues() bool {
	const mostDice = 8
	var all []float64
	for _, c := range t.all {
		all = append(all, c.numbers...)
	}
	ends := decimalsOf([]token{{text: t.header.cells[0].Text}, {text: t.header.cells[t.width-1].Text}})
	return t.width <= mostDice && len(all) > 0 && len(ends) == 2 && slices.Min(all) <= ends[0] && slices.Max(all) >= ends[1]
}

func (t *table) describe(picked []*column) string {
	return named("column", picked) + " of a table with " + t.separator.name
}

// cells says what to read of each row, and what to hold the rest to.
func (t *table) cells(picked []*column, named bool) plan.Table {
	p := plan.Table{Separator: t.separator.mark, Width: t.width}
	if t.header != nil {
		p.Width = max(p.Width, len(t.header.cells))
	}
	for _, c := range picked {
		p.Columns = append(p.Columns, c.number-1)
	}
	for i, c := range t.all {
		switch isDecimal := len(c.numbers) == len(c.cells) || c.decimals; {
		case len(c.cells) == 0 || slices.Contains(picked, c):
		case c.trend != noTrend && !isDecimal:
			// An address in hex may start with a letter.
		case c.trend != noTrend || c.numeric && !c.values && !c.decimals:
			p.Numbered = append(p.Numbered, i)
		case 2*len(c.cells) < len(t.body):
			// Some oscilloscopes put their settings beside the first rows.
		case t.header == nil && !named && (c.label || !bytes.ContainsAny(c.cells[0].text, "0123456789")):
			first := t.body[0].cells
			p.Labels = append(p.Labels, plan.Label{Column: i, Text: string(first[min(i, len(first)-1)].Value())})
		}
	}
	return p
}
