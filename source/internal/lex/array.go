package lex

import (
	"bytes"

	"github.com/fairbits/fairbits/source/internal/report"
)

// An ArrayWalker visits the items between the braces of an array in C source, as
// its bytes come.
type ArrayWalker struct {
	depth   int
	closed  bool   // the array has ended
	comment string // what ends the comment that is open
	// Comments counts those so far.
	Comments int
}

// Open reports whether the text so far ends before the array does.
func (w *ArrayWalker) Open() bool { return !w.closed }

// Walk takes what it can from the start of text, and gets the rest again.
func (w *ArrayWalker) Walk(text []byte, final bool, visit func(item []byte) *report.Fault) (used int, f *report.Fault) {
	for used < len(text) {
		n, f := w.step(text[used:], final, visit)
		if f != nil {
			f.At = used
		}
		if f != nil || n == 0 {
			return used, f
		}
		used += n
	}
	return used, nil
}

func (w *ArrayWalker) step(text []byte, final bool, visit func(item []byte) *report.Fault) (used int, f *report.Fault) {
	switch c := text[0]; {
	case (c == '/' || c == '*') && len(text) == 1 && !final:
		return 0, nil
	case w.comment == "" && w.depth > 0 && Is(c, Digit):
		return w.item(text, final, visit)
	case w.comment == "\n" && c == '\r' || w.comment != "" && bytes.HasPrefix(text, []byte(w.comment)):
		used, w.comment = len(w.comment), ""
		return used, nil
	case w.comment != "":
	case c == '#' || bytes.HasPrefix(text, []byte("//")):
		w.comment, w.Comments = "\n", w.Comments+1
	case bytes.HasPrefix(text, []byte("/*")):
		w.comment, w.Comments = "*/", w.Comments+1
		return 2, nil
	case c == '{' && w.closed:
		return 0, &report.Fault{Length: 1, Reason: "starts a second array", Hint: "keep only the array that holds the samples", Certain: true}
	case c == '{':
		w.depth++
	case c == '}' && w.depth > 0:
		w.depth--
		w.closed = w.depth == 0
	case w.depth > 0 && !Is(c, Separator|Stop):
		return w.item(text, final, visit)
	}
	return 1, nil
}

func (w *ArrayWalker) item(text []byte, final bool, visit func(item []byte) *report.Fault) (used int, f *report.Fault) {
	used = TokenLength(text, MaxNumber)
	if slash := bytes.IndexByte(text[1:used], '/'); slash >= 0 {
		used = slash + 1
	} else if used == len(text) && (used < MaxNumber || final) {
		return 0, nil // an item that is cut off is no value
	}
	item := text[:used]
	if used == MaxNumber {
		f = report.Damage("is too long for an item of an array", "mend the text there")
	} else if Is(item[0], Digit) && !Is(item[used-1], Digit) {
		f = visit(bytes.TrimRight(item, "uUlL"))
	} else {
		f = visit(item)
	}
	if f != nil {
		f.Length = used
	}
	return used, f
}
