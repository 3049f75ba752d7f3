package lex

import (
	"bytes"
	"encoding/json"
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
	InList bool // it is an item of a list, or a row of a data frame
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
	pathEnd int  // of the path outside it
	indexed bool // its last key was dropped as an index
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
	// DropsIndexes leaves keys that are numbers out of the paths, as the places in a list are.
	DropsIndexes bool
	// SeeKey, unless nil, is shown each key, with the path of its object.
	SeeKey func(path, key []byte)
}

// Open reports whether the text so far ends within a list, an object or a string.
func (w *JSONWalker) Open() bool { return w.Nested() || w.state == inString }

// Nested reports whether the place is within a list or an object.
func (w *JSONWalker) Nested() bool { return len(w.levels) > 0 }

// Path returns the keys that lead to the place.
func (w *JSONWalker) Path() []byte { return w.value.Path }

func (w *JSONWalker) inList() bool {
	return w.closer() == ']' || w.Nested() && w.levels[len(w.levels)-1].indexed
}

// Opening returns JSON that leads from nothing to the start of the value being visited.
func (w *JSONWalker) Opening() (text []byte) {
	for i, level := range w.levels {
		if level.closer == ']' {
			text = append(text, '[')
			continue
		}
		end := len(w.value.Path)
		if i+1 < len(w.levels) {
			end = w.levels[i+1].pathEnd
		}
		key := string(bytes.TrimPrefix(w.value.Path[level.pathEnd:end], []byte(".")))
		if level.indexed {
			key = "0"
		}
		quoted, _ := json.Marshal(key) // any string can be
		text = fmt.Appendf(text, "{%s:", quoted)
	}
	if w.state == inString {
		text = append(text, w.quote)
	}
	return text
}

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
		if w.closer() == ']' {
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
	w.levels = append(w.levels, jsonLevel{closer: opener + 2, pathEnd: len(w.value.Path)})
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
		key, used = Unescape(text[1:1+n]), n+2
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
	level := &w.levels[len(w.levels)-1]
	path := w.value.Path[:level.pathEnd]
	if w.SeeKey != nil {
		w.SeeKey(path, key)
	}
	level.indexed = w.DropsIndexes && All(key, Digit)
	if level.indexed {
		w.value.Path, w.state = path, wantColon
		return used, nil
	}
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
	w.value.InList = w.inList()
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
	w.value.InList = w.inList()
	_, f = visit(&w.value)
	if f == nil {
		w.endValue()
	}
	return used, f
}

// Unescape returns the text that a key of JSON stands for. One that is not valid stays as it is.
func Unescape(key []byte) []byte {
	var text string
	if bytes.IndexByte(key, '\\') < 0 || json.Unmarshal(fmt.Appendf(nil, `"%s"`, key), &text) != nil {
		return key
	}
	return []byte(text)
}

// EndsPath reports whether name is the last keys of a path, in any case.
func EndsPath(path []byte, name string) bool {
	start := len(path) - len(name)
	return start >= 0 && (start == 0 || path[start-1] == '.') && bytes.EqualFold(path[start:], []byte(name))
}
