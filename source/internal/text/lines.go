package text

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

const (
	// heldBytes is how far into a line its values are held back, in case it is a
	// title or a message that happens to start like values.
	heldBytes = 16
	// maxMessage bounds a title or a line that is skipped, and how much of a
	// comment is looked at.
	maxMessage = 4096
)

// A lineScanner can take many whole lines at once, where they are free of faults.
type lineScanner interface {
	scanLines(text []byte) (used, lines int)
}

// A lineDecoder handles what all text in lines has in common: comments, titles
// above the values and messages among them.
type lineDecoder struct {
	job
	place
	grammar  grammar
	shortcut lineScanner // the grammar, if it is one
	rows     bool        // the grammar takes whole rows, which may span lines
	// isRow reports whether a line that starts with # has the shape of data.
	isRow func(line []byte) bool

	labels labelCutter

	pastLabel  bool // the line has had its label cut, if it has one
	ignoring   bool // the rest of the line
	committed  bool // the line has given values
	started    bool // some line has
	warned     bool // of a dropped row
	titles     int
	firstTitle error // what the first title would be as an error
}

func newLineDecoder(j job, g grammar) *lineDecoder {
	d := &lineDecoder{job: j, grammar: g, labels: labelCutter{job: j}, started: j.plan.Begun, isRow: func([]byte) bool { return false }}
	d.shortcut, _ = g.(lineScanner)
	return d
}

func newRowDecoder(j job, g grammar) *lineDecoder {
	d := newLineDecoder(j, g)
	d.rows = true
	return d
}

func newListDecoder(j job, values grammar) window.Decoder {
	d := newLineDecoder(j, values)
	d.isRow = func(line []byte) bool {
		all := lex.Tokens(line[1:])
		return len(all) > 0 && !slices.ContainsFunc(all, func(token []byte) bool { return !values.resembles(token) })
	}
	return d
}

func (d *lineDecoder) Decode(text []byte, final bool) (used int, err error) {
	for used < len(text) {
		rest, n := text[used:], 0
		switch c := rest[0]; {
		case c == '\n' || c == '\r':
			d.endLine(c)
			d.ignoring, d.committed = false, false
			d.pastLabel = false
			used++
			atLineOfValues := d.started && !d.afterCR && d.line >= d.plan.FirstLine && !d.labels.inOther
			if d.shortcut != nil && atLineOfValues {
				n, lines := d.shortcut.scanLines(text[used:])
				used, d.line = used+n, d.line+int64(lines)
				d.afterCR = text[used-1] == '\r'
			}
			continue
		case d.ignoring:
			n = lex.LineLength(rest)
		case c == '#':
			n = d.comment(rest, final)
		case d.committed:
			n, err = d.continueLine(rest, final)
		case c == lex.ByteOrderMark[0] && len(rest) < len(lex.ByteOrderMark) && !final:
		case c == lex.ByteOrderMark[0] && bytes.HasPrefix(rest, []byte(lex.ByteOrderMark)):
			// Joined files have one at the start of each.
			n, d.column = len(lex.ByteOrderMark), d.column-int64(len(lex.ByteOrderMark))
		case d.line < d.plan.FirstLine:
			n, d.ignoring = lex.LineLength(rest), true
		case !d.pastLabel && (d.rows || !lex.Is(c, lex.Blank)) && d.labels.reach(c) > 0:
			n, err = d.cutLabel(rest, final)
			if n == 0 && d.pastLabel && err == nil {
				continue
			}
		case c == lex.DOSEndOfFile || lex.Is(c, lex.Separator) && !d.rows:
			n = 1
			d.pastLabel = d.pastLabel || !lex.Is(c, lex.Blank)
		default:
			n, err = d.beginLine(rest, final)
		}
		if n == 0 || err != nil {
			return used + n, err
		}
		used += n
		d.column += int64(n)
		d.afterCR = false
	}
	switch {
	case !final:
		return used, nil
	case !d.started && d.firstTitle != nil:
		return used, d.firstTitle
	}
	return used, d.grammar.finish()
}

// cutLabel passes over what starts a line and is no data, once enough of the line has come.
func (d *lineDecoder) cutLabel(text []byte, final bool) (used int, err error) {
	reach := d.labels.reach(text[0])
	start := text[:lex.LineLength(text[:min(len(text), reach)])]
	if len(start) == len(text) && len(start) < reach && !final {
		return 0, nil
	}
	d.pastLabel = true
	used, isOther, f := d.labels.cut(start)
	if f != nil {
		return 0, d.errorAt(text, f)
	}
	d.ignoring = isOther
	d.started = d.started || used > 0 && d.plan.Labels.Name != "" // a line with the label is no title
	return used, nil
}

// wholeLine returns the first line of text, up to maxMessage bytes of it, unless
// more of that is still to come.
func wholeLine(text []byte, final bool) (line []byte, ok bool) {
	line = text[:lex.LineLength(text[:min(len(text), maxMessage)])]
	return line, len(line) < len(text) || len(line) == maxMessage || final
}

func (d *lineDecoder) comment(text []byte, final bool) (used int) {
	line, ok := wholeLine(text, final)
	if !ok {
		return 0
	}
	amongRows := d.started && !d.committed && d.line >= d.plan.FirstLine
	if lex.StartsWithSpreadsheetError(line) || amongRows && d.isRow(line) {
		d.warnOfDrop(line, "comment")
	}
	d.ledger.Add(report.Comment, 1)
	d.ignoring = true
	return len(line)
}

func (d *lineDecoder) warnOfDrop(line []byte, takenFor string) {
	if !d.warned {
		d.warned = true
		d.ledger.Warn(report.DroppedRow(d.line, line, takenFor))
	}
}

func (d *lineDecoder) continueLine(text []byte, final bool) (used int, err error) {
	used, f := d.grammar.scan(text, final)
	if f == nil || !final && f.At+lex.TokenLength(text[f.At:], report.MaxQuoted+1) == len(text) {
		return used, nil // a faulty token is met again once all of it can be quoted
	}
	return used, d.refuse(text, f, d.plan.SkipLines || d.column+int64(f.At) >= maxMessage)
}

// beginLine reads the start of a line, and keeps its values only once the line
// is known to be one of values.
func (d *lineDecoder) beginLine(text []byte, final bool) (used int, err error) {
	d.out.Mark()
	d.grammar.beginLine()
	used, f := d.grammar.scan(text, final)
	held := heldBytes
	if d.plan.SkipLines {
		held = maxMessage
	}
	ended := used < len(text) && lex.Is(text[used], lex.Stop) || used == len(text) && final
	if used >= held || f == nil && ended {
		d.committed, d.started = true, d.started || d.out.Grown()
		if d.rows {
			d.line += int64(bytes.Count(text[:used], []byte("\n")))
		}
		return used, nil
	}
	if used == 0 && f == nil && d.out.Grown() {
		return 0, nil // the grammar is expanding a repeat
	}
	d.out.Undo()
	d.grammar.undoLine()
	if f == nil {
		return 0, nil
	}
	return d.dropLine(text, f, final)
}

// dropLine passes over a line with a fault if it is a title or may be skipped.
func (d *lineDecoder) dropLine(text []byte, f *report.Fault, final bool) (used int, err error) {
	line, ok := wholeLine(text, final)
	if !ok {
		return 0, nil
	}
	// A word whose first letters were taken for values is quoted whole.
	if start := bytes.LastIndexFunc(text[:f.At], func(r rune) bool { return r >= utf8.RuneSelf || !lex.Is(byte(r), lex.Letter) }) + 1; f.At-start <= 2 {
		f.At = start
	}
	data := (f.Certain || !d.started) && lex.IsData(line, d.grammar.resembles)
	switch {
	case len(line) == maxMessage || f.Certain && (data || d.rows):
		return 0, d.refuse(text, f, true)
	case !d.started && !data && d.titles < lex.MaxTitles:
		d.titles++
		if d.firstTitle == nil {
			d.firstTitle = d.refuse(text, f, d.plan.SkipLines)
		}
		d.ledger.Add(report.Title, 1)
		if lacksOnlyValues(line) {
			d.warnOfDrop(line, "title")
		}
	case d.plan.SkipLines:
		d.ledger.Add(report.Skipped, 1)
	case d.titles == lex.MaxTitles && !d.started:
		return 0, d.firstTitle
	default:
		return 0, d.refuse(text, f, false)
	}
	d.ledger.Add(report.LostValue, lex.CountValues(line))
	d.ignoring = true
	return len(line), nil
}

// lacksOnlyValues reports whether a line is nothing but numbers and words such as NaN.
func lacksOnlyValues(line []byte) bool {
	all := lex.Tokens(line)
	isLacking := func(token []byte) bool {
		inOtherScript := token[0] >= utf8.RuneSelf && len(bytes.TrimFunc(token, unicode.IsDigit)) == 0
		return lex.IsMissing(token) || inOtherScript
	}
	isOther := func(token []byte) bool { return !isLacking(token) && !lex.Classify(token).Has(lex.Decimal) }
	return slices.ContainsFunc(all, isLacking) && !slices.ContainsFunc(all, isOther)
}

// jsonKey matches a line that starts with one, whose bracket and quote may be gone.
var jsonKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\s{\["']*[\w .-]+["']\s*:`) })

// refuse offers to skip the line only if that could work.
func (d *lineDecoder) refuse(text []byte, f *report.Fault, tooLong bool) error {
	line := text[:lex.LineLength(text)]
	_, hasLabel := lex.CutLabel(line)
	switch address, ok := lex.CutAddress(line); {
	case !f.OffersSkipping():
	case !d.committed && jsonKey().Match(line):
		f.Advise("", report.OfferFormat("if the text is JSON, add %s", plan.JSON))
	case !d.started && ok && address.End < len(line) && bytes.Contains(line[:address.End], []byte(":")):
		f.Advise("", report.OfferFormat("if the lines start with an address, try %s", plan.Auto))
	case d.plan.MostlyStray:
		f.Advise("most lines are like that, so convert the text to plain flips, hex or numbers")
	case !d.started && hasLabel:
		f.Advise("", append([]report.Offer{offerLabels}, f.Offers...)...)
	case tooLong:
		f.Advise("the line is too long to be a message, so mend or remove the text there")
	}
	return d.errorAt(text, f)
}
