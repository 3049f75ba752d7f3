package source

import (
	"bytes"
	"regexp"
	"sync"
)

var rIndex = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*\[1\] +[^\s\[]+ +[^\s\[]`) })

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

var thousands = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^"?-?[1-9]\d?([,' ]\d{3})+"?$`) })

// hasThousands reports whether most lines with several numbers could each be one
// number with its thousands set apart.
func hasThousands(text []byte) bool {
	grouped, several := 0, 0
	for line, rest := cutLine(text); len(rest) > 0; line, rest = cutLine(rest) {
		if all := tokens(line); len(all) > 1 && isValue(all[0]) {
			if several++; thousands().Match(bytes.TrimSpace(line)) {
				grouped++
			}
		}
	}
	return grouped > 0 && 10*grouped >= 9*several
}
