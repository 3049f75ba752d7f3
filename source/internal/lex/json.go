package lex

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/fairbits/fairbits/source/internal/report"
)

// The limits of JSON text. A string that is a value may have any length.
const (
	MaxJSONDepth = 64
	MaxJSONKey   = 1024 // with the keys that lead to it
)

// LongList is the length from which a list in JSON may be the capture itself.
const LongList = 16

// A JSONValue is a number, a word such as true, or some of a string.
type JSONValue struct {
	// Path is the keys that lead to it, with dots between them. Lists add nothing.
	Path   []byte
	Text   []byte
	Quoted bool
	Last   bool // no more of the string follows
}

// A JSONVisitor returns how much of a value it took. What it leaves of a string
// that goes on, it gets again.
type JSONVisitor func(v *JSONValue) (used int, f *report.Fault)

type jsonState int

const (
	wantValue jsonState = iota
	wantKey
	wantColon
	wantComma
	inString
	inComment // between texts
)

type jsonLevel struct {
	closer  byte
	pathEnd int // of the path outside it
}

// A JSONWalker visits the values of JSON texts that follow one another, as their
// bytes come. It also takes the dictionaries that Python prints. Unlike the
// standard decoder it holds no whole token, so its memory is bounded.
type JSONWalker struct {
	state  jsonState
	levels []jsonLevel
	quote  byte
	value  JSONValue
	// Comments counts those so far.
	Comments int
}

// Open reports whether the text so far ends within a list, an object or a string.
func (w *JSONWalker) Open() bool { return w.Nested() || w.state == inString }

// Nested reports whether the place is within a list or an object.
func (w *JSONWalker) Nested() bool { return len(w.levels) > 0 }

// Path returns the keys that lead to the place.
func (w *JSONWalker) Path() []byte { return w.value.Path }

// InList reports whether the value being visited is an item of a list.
func (w *JSONWalker) InList() bool { return w.closer() == ']' }

func (w *JSONWalker) closer() byte {
	if len(w.levels) == 0 {
		return 0
	}
	return w.levels[len(w.levels)-1].closer
}

// Walk takes what it can from the start of text, and gets the rest again.
func (w *JSONWalker) Walk(text []byte, final bool, visit JSONVisitor) (used int, f *report.Fault) {
	for used < len(text) {
		before := w.state
		n, f := w.step(text[used:], final, visit)
		if f != nil {
			f.At += used
			return used, f
		}
		if n == 0 && w.state == before {
			break
		}
		used += n
	}
	return used, nil
}

func (w *JSONWalker) step(text []byte, final bool, visit JSONVisitor) (used int, f *report.Fault) {
	switch c := text[0]; {
	case w.state == inString:
		return w.stringPart(text, visit)
	case w.state == inComment:
		used = LineLength(text)
		if used < len(text) {
			w.state = wantValue
		}
		return used, nil
	case c == '#' && !w.Nested():
		w.state, w.Comments = inComment, w.Comments+1
	case c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == DOSEndOfFile:
	case c == w.closer() && c != 0 && w.state != wantColon && (w.state != wantValue || c == ']'):
		w.value.Path = w.value.Path[:w.levels[len(w.levels)-1].pathEnd]
		w.levels = w.levels[:len(w.levels)-1]
		w.endValue()
	case c == ',' && w.state == wantComma:
		w.state = wantKey
		if w.InList() {
			w.state = wantValue
		}
	case c == ':' && w.state == wantColon:
		w.state = wantValue
	case w.state == wantKey:
		return w.key(text, final)
	case w.state != wantValue:
		return 0, notJSON()
	case c == '[' || c == '{':
		return 1, w.enter(c)
	case c == '"' || c == '\'':
		w.state, w.quote = inString, c
	default:
		return w.bare(text, final, visit)
	}
	return 1, nil
}

func notJSON() *report.Fault {
	return &report.Fault{Length: 1, Reason: "is out of place in JSON", Hint: "mend the text there, or save it again with a JSON library", Certain: true}
}

func pastLimit(what string, limit int) *report.Fault {
	f := report.Damage(fmt.Sprintf(what, limit), "cut out the list of values, as in: jq -c .KEY FILE | fairbits extract")
	f.Length = 1
	return f
}

func (w *JSONWalker) enter(opener byte) *report.Fault {
	if len(w.levels) == MaxJSONDepth {
		return pastLimit("nests the JSON more than %d deep", MaxJSONDepth)
	}
	// In ASCII a closing bracket is two after its opening one.
	w.levels = append(w.levels, jsonLevel{opener + 2, len(w.value.Path)})
	if opener == '{' {
		w.state = wantKey
	}
	return nil
}

func (w *JSONWalker) endValue() {
	w.state = wantComma
	if len(w.levels) == 0 {
		w.state = wantValue
	}
}

// stringLength returns how much of text is within the string, short of an escape
// that is cut off.
func stringLength(text []byte, quote byte) (n int, closed bool) {
	for ; n < len(text); n++ {
		switch text[n] {
		case quote:
			return n, true
		case '\\':
			n++
			if n == len(text) {
				return n - 1, false
			}
		}
	}
	return n, false
}

func bareLength(text []byte) int {
	for i, c := range text[:min(len(text), MaxNumber)] {
		if !Is(c, Digit|Letter) && c != '.' && c != '-' && c != '+' {
			return i
		}
	}
	return min(len(text), MaxNumber)
}

func (w *JSONWalker) key(text []byte, final bool) (used int, f *report.Fault) {
	var key []byte
	if quote := text[0]; quote == '"' || quote == '\'' {
		n, closed := stringLength(text[1:min(len(text), MaxJSONKey+2)], quote)
		if !closed && len(text) >= MaxJSONKey+2 {
			return 0, pastLimit("starts a key of more than %d bytes", MaxJSONKey)
		} else if !closed {
			return 0, nil
		}
		key, used = text[1:1+n], n+2
	} else {
		// Python prints numbers as keys without quotes.
		used = bareLength(text)
		if used == len(text) && used < MaxNumber && !final {
			return 0, nil
		}
		key = text[:used]
		if !All(key, Digit) {
			return 0, notJSON()
		}
	}
	path := w.value.Path[:w.levels[len(w.levels)-1].pathEnd]
	if len(path)+len(key) > MaxJSONKey {
		return 0, pastLimit("makes a path of more than %d bytes", MaxJSONKey)
	}
	if len(path) > 0 {
		path = append(path, '.')
	}
	w.value.Path, w.state = append(path, key...), wantColon
	return used, nil
}

func (w *JSONWalker) stringPart(text []byte, visit JSONVisitor) (used int, f *report.Fault) {
	n, closed := stringLength(text, w.quote)
	w.value.Text = text[:n]
	w.value.Quoted = true
	w.value.Last = closed
	used, f = visit(&w.value)
	if f != nil || !closed {
		return used, f
	}
	w.endValue()
	return n + 1, nil
}

var jsonWords = []string{"true", "false", "null", "none", "nan", "infinity", "-infinity"}

func (w *JSONWalker) bare(text []byte, final bool, visit JSONVisitor) (used int, f *report.Fault) {
	used = bareLength(text)
	switch {
	case used == MaxNumber:
		return 0, pastLimit("starts a number of %d bytes or more", MaxNumber)
	case used == len(text) && (!final || w.Open()):
		return 0, nil // a number that is cut off is no value
	}
	token := text[:used]
	isWord := func(word string) bool { return bytes.EqualFold(token, []byte(word)) }
	if used == 0 || !(Cell{Text: token}).StartsWithNumber() && !slices.ContainsFunc(jsonWords, isWord) {
		return 0, notJSON()
	}
	w.value.Text = token
	w.value.Quoted = false
	w.value.Last = true
	_, f = visit(&w.value)
	if f == nil {
		w.endValue()
	}
	return used, f
}

// EndsPath reports whether name is the last keys of a path, in any case.
func EndsPath(path []byte, name string) bool {
	start := len(path) - len(name)
	return start >= 0 && (start == 0 || path[start-1] == '.') && bytes.EqualFold(path[start:], []byte(name))
}
