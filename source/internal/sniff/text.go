package sniff

import (
	"cmp"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A finding is a plan whose layout is known.
type finding struct {
	plan.Plan
	// settled is set if the layout has one notation. Otherwise that is still to be
	// found from values.
	settled bool
	values  []token
}

// A layout is a way to arrange values. Its find returns neither a finding nor an
// error if the document is not so arranged.
type layout struct {
	find func(*document, plan.Request) (*finding, error)
	// under lists the named formats for which it is tried too.
	under []plan.Format
	// hasColumns is set if it takes --column, and is then tried under any format.
	hasColumns bool
}

// layouts has those with the more telling marks first.
var layouts = []layout{
	{find: findJSON, under: []plan.Format{plan.JSON}, hasColumns: true},
	{find: findIntelHex, under: []plan.Format{plan.Hex}},
	{find: findDieharder},
	{find: findArray, under: []plan.Format{plan.Hex, plan.Ints}},
	{find: findDump, under: []plan.Format{plan.Hex}},
	{find: findBase64},
	{find: refuseCards},
	{find: findLabelled, under: []plan.Format{plan.Hex}, hasColumns: true},
	{find: findRows, hasColumns: true},
}

func (l layout) suits(req plan.Request) bool {
	if req.Column != "" {
		return l.hasColumns
	}
	return req.Format == "" || slices.Contains(l.under, req.Format)
}

// Text plans the reading of UTF-8 text. Under a named format, the prefix is what a
// [Gauge] asks for.
func Text(p Prefix, req plan.Request) (plan.Plan, error) {
	d := tokenise(p)
	f, err := findLayout(d, req)
	if err == nil && !f.settled {
		err = f.findNotation(d, req)
	}
	if err != nil {
		return plan.Plan{}, cmp.Or(blameCards(d, req), err)
	}
	if f.Text.Layout == plan.InJSON {
		f.Format = plan.JSON
	}
	f.Text.SkipLines, f.Text.WholeBytes = req.SkipLines, req.LSBFirst
	return f.Plan, nil
}

func findLayout(d *document, req plan.Request) (*finding, error) {
	for _, l := range layouts {
		if l.suits(req) {
			if f, err := l.find(d, req); f != nil || err != nil {
				return f, err
			}
		}
	}
	return findList(d, req)
}

// findRows chooses between a log of fields and a table. Lines such as "v: 5" are
// both, and then the table's columns can be given by number. Only a log minds units.
func findRows(d *document, req plan.Request) (*finding, error) {
	fields, err := findFields(d, req)
	if err != nil || fields != nil && (req.Column != "" || fields.Text.Fields.Units[0] != "") {
		return fields, err
	}
	table, err := findTable(d, req)
	if table == nil && fields != nil {
		return fields, nil
	}
	return table, err
}

// findList takes every token for a value, if enough of them are.
func findList(d *document, req plan.Request) (*finding, error) {
	// Beside many messages, this many bytes of values are still no accident.
	const enoughBytes = 64
	f := &finding{values: d.values}
	f.Text.MostlyStray = req.Format == "" && d.isMostlyStray()
	switch mostLines := 4*len(d.values) >= len(d.lines); {
	case req.Format != "":
	case isHeaderAlone(d):
		return nil, report.Refuse("the input has a header, and no rows of values below it", "check that the program which saved it had any to save")
	case len(d.values) > 0 && req.WordBits == 0 && isColonBytes(d.lines[d.values[0].line].text):
		f.take(hexBytes)
		f.settled, f.Text.MayBeNumbers = true, true
	case len(d.values) > 0 && hasThousands(d) && slices.ContainsFunc(d.values, func(t token) bool { return !t.class.Has(lex.BinaryDigits) }):
		return nil, report.Refuse("numbers such as 1,023 may be one reading or two", "save them without thousands separators",
			report.OfferFormat("or read each part alone with %s", plan.Ints))
	case len(d.values) > 0 && (d.valueBytes() >= enoughBytes || d.plausible() || mostLines):
	case d.otherBytes > 0:
		return nil, unknownText(d)
	case !d.whole:
		return nil, report.Refuse("the first 64 KiB of the text hold no value", "name the format with --from bits, hex or ints")
	}
	return f, nil
}

// unknownText points at the first token that is no value.
func unknownText(d *document) error {
	const hint = "rewrite other words as 0 and 1, and decode base32 and the like; only if these bytes are raw after all, use --from packed or --from u8"
	for i, l := range d.lines {
		for _, word := range lex.Tokens(l.text) {
			if t := newToken(word, i); !t.class.Has(lex.Decimal) {
				return d.refuseAt(t, "is not a flip, hex or a number, and the text has too few of those", hint)
			}
		}
	}
	return report.Refuse("the input is text, but holds no flips, hex or numbers", hint)
}
