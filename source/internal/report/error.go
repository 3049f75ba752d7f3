// Package report holds what the stages have to say: errors, warnings, and the
// counts of what was passed over.
package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// An Error is a source.InputError, which documents its fields. Its offers join the hint once they have been tried.
type Error struct {
	Line, Column int64
	Text         string
	Reason       string
	Hint         string
	Offers       []Offer
	Err          error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return "source: " + e.Reason
	}
	return fmt.Sprintf("source: line %d, column %d: %q %s", e.Line, e.Column, e.Text, e.Reason)
}

// Refuse returns an error that has no place in a text.
func Refuse(reason, hint string, offers ...Offer) error {
	return &Error{Reason: reason, Hint: hint, Offers: offers}
}

// CutShort returns the error of input that ends too soon.
func CutShort(reason, hint string) error {
	return &Error{Reason: reason, Hint: hint, Err: io.ErrUnexpectedEOF}
}

// CopyAgain is the hint for a file that is cut short.
const CopyAgain = "copy the file again; what came before the cut is valid"

// A Fault is a token or a value that cannot be read, before its place is known.
type Fault struct {
	At           int // in the text that was scanned
	Length       int // of the text to quote, or 0 for the token there
	Reason, Hint string
	Offers       []Offer
	// Certain marks a fault in the data itself, which no skipping may hide.
	Certain bool
}

// Advise replaces the advice for a fault.
func (f *Fault) Advise(hint string, offers ...Offer) { f.Hint, f.Offers = hint, offers }

// OffersSkipping reports a fault whose only advice is to skip its line.
func (f *Fault) OffersSkipping() bool { return f.Hint == "" && slices.Equal(f.Offers, skipping) }

var skipping = []Offer{{Words: "if such lines are only status messages, %s skips and counts them", Flags: plan.Request{SkipLines: true}}}

// Stray returns the fault of text that may belong to a message.
func Stray(at int, reason string) *Fault { return &Fault{At: at, Reason: reason, Offers: skipping} }

// Damage returns the fault of text that can only be data.
func Damage(reason, hint string, offers ...Offer) *Fault {
	return &Fault{Reason: reason, Hint: hint, Offers: offers, Certain: true}
}

// MaxQuoted bounds the text that a message quotes.
const MaxQuoted = 24

// Excerpt cuts text short for a message.
func Excerpt(text []byte) string {
	if len(text) > MaxQuoted {
		return string(text[:MaxQuoted]) + "..."
	}
	return string(text)
}

// Plural returns a count with its noun.
func Plural[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Listed joins items, and leaves out the end of a long list.
func Listed(items []string) string {
	if len(items) > 8 {
		return strings.Join(items[:6], ", ") + " and " + Plural(len(items)-6, "other")
	}
	return strings.Join(items, ", ")
}

// Quoted is Listed for names from the input, which may hold anything.
func Quoted(names []string) string {
	var items []string
	for _, name := range names {
		items = append(items, fmt.Sprintf("%.60q", name))
	}
	return Listed(items)
}
