package source

import (
	"bytes"
	"unicode/utf8"
)

const (
	maxTitles = 32
	// heldBytes is how far into a line its values are held back, in case it is a
	// title or a message that happens to start like values.
	heldBytes = 16
	// maxMessage bounds a title or a line that is skipped.
	maxMessage = 4096
)

// A grammar reads the values within lines.
type grammar interface {
	// scan puts values in its sink until it meets the end of the line, a comment,
	// a fault or, unless final is set, a token that may be incomplete.
	scan(text []byte, final bool) (used int, f *fault)
	// beginLine is called before a line's first value, and undoLine goes back there.
	beginLine()
	undoLine()
	// resembles reports whether a token is a value, or nearly one.
	resembles(token []byte) bool
	// finish reports what is left unfinished at the end of the input.
	finish() error
}

// A lineScanner can take many whole lines at once, where they are free of faults.
type lineScanner interface {
	scanLines(text []byte) (used, lines int)
}

// undoable gives a grammar its beginLine and undoLine.
type undoable[State any] struct{ state, saved State }

func (u *undoable[_]) beginLine()    { u.saved = u.state }
func (u *undoable[_]) undoLine()     { u.state = u.saved }
func (u *undoable[_]) finish() error { return nil }

// A textDecoder handles what all text has in common: lines, comments, titles
// above the values and messages among them.
type textDecoder struct {
	grammar   grammar
	shortcut  lineScanner // the grammar, if it is one
	out       *sink
	counts    *lineCounts
	skips     bool
	rows      bool  // the grammar takes whole rows, which may span lines
	firstLine int64 // lines before it are known to be titles

	line, column int64 // of the next byte, from 0
	afterCR      bool
	ignoring     bool // the rest of the line
	committed    bool // the line has given values
	started      bool // some line has
	titles       int
	firstTitle   error // what the first title would be as an error
}

func (d *textDecoder) decode(text []byte, final bool) (used int, err error) {
	for used < len(text) {
		rest, n := text[used:], 0
		switch c := rest[0]; {
		case c == '\n' || c == '\r':
			if c == '\r' || !d.afterCR {
				d.line++
			}
			d.column, d.afterCR, d.ignoring, d.committed = 0, c == '\r', false, false
			if used++; d.shortcut != nil && d.started && !d.afterCR && d.line >= d.firstLine {
				n, lines := d.shortcut.scanLines(text[used:])
				used, d.line = used+n, d.line+int64(lines)
				d.afterCR = text[used-1] == '\r'
			}
			continue
		case d.ignoring || c == '#' || d.line < d.firstLine:
			n, d.ignoring = lineLength(rest), true
		case d.committed:
			n, err = d.continueLine(rest, final)
		case c == dosEndOfFile || is(c, separator) && !d.rows:
			n = 1
		case c == byteOrderMark[0] && len(rest) < len(byteOrderMark) && !final:
		case c == byteOrderMark[0] && bytes.HasPrefix(rest, []byte(byteOrderMark)):
			// Joined files have one at the start of each.
			n, d.column = len(byteOrderMark), d.column-int64(len(byteOrderMark))
		default:
			n, err = d.beginLine(rest, final)
		}
		if n == 0 || err != nil {
			return used + n, err
		}
		used, d.column, d.afterCR = used+n, d.column+int64(n), false
	}
	switch {
	case !final:
		return used, nil
	case !d.started && d.firstTitle != nil:
		return used, d.firstTitle
	}
	return used, d.grammar.finish()
}

func (d *textDecoder) continueLine(text []byte, final bool) (used int, err error) {
	used, f := d.grammar.scan(text, final)
	if f == nil || !final && f.at+tokenLength(text[f.at:], maxShown+1) == len(text) {
		return used, nil // a faulty token is met again once all of it can be quoted
	}
	return used, d.errorAt(text, f)
}

// beginLine reads the start of a line, and keeps its values only once the line
// is known to be one of values.
func (d *textDecoder) beginLine(text []byte, final bool) (used int, err error) {
	length, signs := d.out.Len(), d.out.signs
	d.grammar.beginLine()
	used, f := d.grammar.scan(text, final)
	held := heldBytes
	if d.skips {
		held = maxMessage
	}
	ended := used < len(text) && is(text[used], stop) || used == len(text) && final
	if used >= held || f == nil && ended {
		d.committed, d.started = true, d.started || d.out.Len() > length
		if d.rows {
			d.line += int64(bytes.Count(text[:used], []byte("\n")))
		}
		return used, nil
	}
	if used == 0 && f == nil && d.out.Len() > length {
		return 0, nil // the grammar is expanding a repeat
	}
	d.out.Truncate(length)
	d.out.signs = signs
	d.grammar.undoLine()
	if f == nil {
		return 0, nil
	}
	return d.dropLine(text, f, final)
}

// dropLine passes over a line with a fault if it is a title or may be skipped.
func (d *textDecoder) dropLine(text []byte, f *fault, final bool) (used int, err error) {
	line := text[:lineLength(text[:min(len(text), maxMessage)])]
	if len(line) == len(text) && len(line) < maxMessage && !final {
		return 0, nil
	}
	// A word whose first letters were taken for values is quoted whole.
	if start := bytes.LastIndexFunc(text[:f.at], func(r rune) bool { return r >= utf8.RuneSelf || !is(byte(r), letter) }) + 1; f.at-start <= 2 {
		f.at = start
	}
	data := (f.certain || !d.started) && isData(line, d.grammar.resembles)
	switch {
	case len(line) == maxMessage || f.certain && (data || d.rows):
		return 0, d.errorAt(text, f)
	case !d.started && !data && d.titles < maxTitles:
		if d.titles++; d.firstTitle == nil {
			d.firstTitle = d.errorAt(text, f)
		}
		d.counts.titles.Add(1)
	case d.skips:
		d.counts.skipped.Add(1)
	case d.titles == maxTitles && !d.started:
		return 0, d.firstTitle
	default:
		return 0, d.errorAt(text, f)
	}
	d.ignoring = true
	return len(line), nil
}

func (d *textDecoder) errorAt(text []byte, f *fault) error {
	rest := text[f.at:]
	n := tokenLength(rest, maxShown+1)
	if f.length > 0 {
		n = f.length
	}
	shown := string(rest[:min(n, maxShown)])
	if n > maxShown {
		shown += "..."
	}
	if f.hint == skipHint && d.skips {
		f.hint = "the line is too long to be a message, so mend or remove the text there"
	}
	return &InputError{Line: d.line + 1, Column: d.column + int64(utf8.RuneCount(text[:f.at])) + 1, Text: shown, Reason: f.reason, Hint: f.hint}
}
