// Package items holds the lines of a text to draw from, in little more memory than the text takes.
package items

import (
	"bytes"
	"errors"
	"io"
	"iter"
)

// MaxBytes keeps a device that was named by mistake from filling the memory.
const MaxBytes = 256 << 20

// The ways in which a text is no list.
var (
	ErrTooLong = errors.New("is too long")
	ErrNotText = errors.New("is not plain text")
	ErrEmpty   = errors.New("has no item")
)

// itemsPerMark is how many items are passed at most to find one.
const itemsPerMark = 16

// A List is the items of a text.
type List struct {
	text  []byte   // each item, and a newline
	marks []uint32 // where every itemsPerMark-th starts
	count int
	// Blanks counts the lines that hold no item.
	Blanks int64
}

// Read reads a list of up to most bytes. Its size is that of a regular file, or else 0.
func Read(src io.Reader, size int64, most int) (*List, error) {
	if size > int64(most) {
		return nil, ErrTooLong
	}
	text, err := readText(src, int(size), most)
	if err != nil {
		return nil, err
	}
	l := compact(text)
	if l.count == 0 {
		return nil, ErrEmpty
	}
	l.marks = make([]uint32, 0, l.count/itemsPerMark+1)
	number := 0
	for at := range l.all() {
		if number%itemsPerMark == 0 {
			l.marks = append(l.marks, uint32(at))
		}
		number++
	}
	return l, nil
}

// compact moves the items to the start of the text, which has room for one more byte.
func compact(text []byte) *List {
	l := &List{text: text[:0]}
	for len(text) > 0 {
		var line []byte
		line, text = cutLine(text)
		// Lists that were joined have a mark at the start of each.
		item := bytes.Trim(bytes.TrimPrefix(line, []byte(byteOrderMark)), " \t")
		if len(item) == 0 {
			l.Blanks++
			continue
		}
		l.text = append(l.text, item...)
		l.text = append(l.text, '\n')
		l.count++
	}
	return l
}

// cutLine takes LF, CRLF and CR for the end of a line.
func cutLine(text []byte) (line, rest []byte) {
	for i, c := range text {
		if c == '\r' && i+1 < len(text) && text[i+1] == '\n' {
			return text[:i], text[i+2:]
		}
		if c == '\r' || c == '\n' {
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

// Len returns the number of items.
func (l *List) Len() int { return l.count }

// At returns an item by its number from 0.
func (l *List) At(number uint64) []byte {
	at := int(l.marks[number/itemsPerMark])
	for range number % itemsPerMark {
		at += len(l.from(at)) + 1
	}
	return l.from(at)
}

// All yields each item in turn.
func (l *List) All() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, item := range l.all() {
			if !yield(item) {
				return
			}
		}
	}
}

// Shorten keeps only the start of each item that keep returns, which is not empty. An error leaves the List unusable.
func (l *List) Shorten(keep func(item []byte) ([]byte, error)) error {
	shorter, number := l.text[:0], 0
	for _, item := range l.all() {
		kept, err := keep(item)
		if err != nil {
			return err
		}
		if number%itemsPerMark == 0 {
			l.marks[number/itemsPerMark] = uint32(len(shorter))
		}
		shorter = append(append(shorter, kept...), '\n')
		number++
	}
	l.text = shorter
	return nil
}

// from returns the item that starts at a place in the text.
func (l *List) from(at int) []byte {
	rest := l.text[at:]
	return rest[:bytes.IndexByte(rest, '\n')]
}

// all yields each item with its place.
func (l *List) all() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for at := 0; at < len(l.text); {
			item := l.from(at)
			if !yield(at, item) {
				return
			}
			at += len(item) + 1
		}
	}
}
