package source

import (
	"bytes"
	"regexp"
	"sync"
)

// tableLines is how many lines show the shape of a table whose format is named.
const tableLines = maxTitles + 8

var rIndex = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*\[1\] +[^\s\[]+ +[^\s\[]`) })

// openText opens UTF-8 text, and detects its format if that is not named.
func (r *Reader) openText(in *peeker) error {
	var t *table
	var err error
	switch {
	case r.format == nil:
		t, err = r.detectText(in)
	case r.options.column != "":
		text := peekLines(in, tableLines)
		t, err = findTable(text, in.whole() && len(text) == len(in.window), &r.options)
	case r.format.samples:
		in = newPeeker(&watch{src: in, look: r.doubtTable})
	}
	if err != nil {
		return err
	}
	if t != nil {
		r.details = append(r.details, t.about)
		r.lines.titles.Add(int64(t.titles))
	}

	// Each trial run has counts of its own.
	counts, wholeBytes := new(lineCounts), false
	f := r.format
	newDecoder := func(out *sink) decoder {
		d := &textDecoder{grammar: f.grammar(out), out: out, counts: counts, skips: r.options.skipLines}
		if g, ok := d.grammar.(*hexGrammar); ok {
			g.wholeBytes = wholeBytes
		}
		if t != nil {
			d.firstLine, d.started = t.firstLine, true
			if t.columns != nil {
				d.grammar, d.rows = &tableGrammar{grammar: d.grammar, table: t, out: out, single: f == intsFormat}, true
			}
		}
		d.shortcut, _ = d.grammar.(lineScanner)
		return d
	}
	out, inner := new(sink), packedFormat
	if f.samples {
		out = r.sampleSink(in, newDecoder, MaxWidth, true)
	} else if f == hexFormat && r.options.format == nil {
		// Hex is only a way to write bytes, which may be samples as well as flips.
		trial := new(sink)
		_, _ = newDecoder(trial).decode(in.window, in.whole()) // the real run meets any error again
		inner, _ = r.options.binaryFormat(trial.Bytes()[:trial.Len()/8])
	}
	counts, wholeBytes = &r.lines, inner != packedFormat || r.options.lsbFirst
	if inner != packedFormat {
		r.details = append(r.details, "written in hex")
		return r.openAs(inner, newPeeker(&stage{in: in, decoder: newDecoder(out), out: out}))
	}
	r.startPacked(&stage{in: in, decoder: newDecoder(out), out: out})
	return r.options.suit(f)
}

// detectText sets the format, and returns the table if the text is one.
func (r *Reader) detectText(in *peeker) (*table, error) {
	text := in.peek(windowBytes)
	if rIndex().Match(text) {
		return nil, refuse("the input looks like a vector printed by R, whose lines start with an index", "save it with write or cat")
	}
	s := surveyText(text, in.whole())
	if !s.dump || r.options.column != "" {
		t, err := findTable(text, in.whole(), &r.options)
		if err != nil && (r.options.column != "" || !hasThousands(text)) {
			return nil, err
		}
		if t != nil {
			if r.format = t.survey.format(); r.format == nil {
				r.format = intsFormat // for the error at its first cell
			}
			return t, nil
		}
	}
	switch r.format = s.format(); {
	case r.format != nil && hasThousands(text) && (r.format != bitsFormat || s.count(2, 3, 4, 5, 6, 7, 8, 9) > 0):
		return nil, refuse("numbers such as 1,023 may be one reading or two", "save them without thousands separators, or read each part alone with --from ints")
	case r.format != nil && (s.plausible() || s.valueBytes >= 64 || 4*s.tokens > bytes.Count(text, []byte("\n"))):
	case s.other == 0 && in.whole():
		r.format = bitsFormat
	case s.other == 0:
		return nil, refuse("the first 64 KiB of the text hold no value", "name the format with --from bits, hex or ints")
	default:
		return nil, unknownText(text, in.whole())
	}
	return nil, nil
}

// unknownText points at the first token that is no value.
func unknownText(text []byte, whole bool) error {
	e := &InputError{Reason: "the input is text, but holds no flips, hex or integers"}
	d := &textDecoder{out: &sink{width: MaxWidth}, counts: new(lineCounts), started: true}
	d.grammar = newIntGrammar(d.out)
	if _, err := d.decode(text, whole); err != nil {
		if e = err.(*InputError); e.Hint != skipHint {
			return e
		}
		e.Reason = "is not a flip, hex or an integer, and the text has too few of those"
	}
	e.Hint = "rewrite other words as 0 and 1, and decode base64 and the like; only if these bytes are raw after all, use --from packed or --from u8"
	return e
}

// peekLines returns the first n lines that are neither blank nor comments, with
// those among them that are.
func peekLines(in *peeker, n int) []byte {
	for at, blank := 0, true; ; at++ {
		text := in.peek(at + 1)
		if len(text) <= at {
			return text
		}
		if c := text[at]; c == '\n' || c == '\r' {
			if blank = true; n == 0 {
				return text
			}
		} else if blank {
			if blank = false; c != '#' {
				n--
			}
		}
	}
}
