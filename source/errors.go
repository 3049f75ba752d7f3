package source

import (
	"fmt"
	"strings"
)

// An InputError reports input that cannot be read, or not without a guess.
type InputError struct {
	// Line and Column count from 1. They are 0 unless the cause has a place in a text.
	Line, Column int64
	// Text is what stands at that place, cut short if it is long.
	Text string
	// Reason names the cause.
	Reason string
	// Hint says what to do, in terms of the fairbits command. Each flag that it
	// names has an [Option] here.
	Hint string
	// Err is the error of a decompressor, [io.ErrUnexpectedEOF] for input that is
	// cut short, or nil.
	Err error
}

func (e *InputError) Error() string {
	if e.Line == 0 {
		return "source: " + e.Reason
	}
	return fmt.Sprintf("source: line %d, column %d: %q %s", e.Line, e.Column, e.Text, e.Reason)
}

// Unwrap returns e.Err.
func (e *InputError) Unwrap() error { return e.Err }

func refuse(reason, hint string) error { return &InputError{Reason: reason, Hint: hint} }

// A fault is a token or a value that cannot be read, before its place is known.
type fault struct {
	at           int // in the text that was scanned
	length       int // of the text to quote, or 0 for the token there
	reason, hint string
	// certain marks a fault in the data itself, which no skipping may hide.
	certain bool
}

const skipHint = "if such lines are only status messages, --skip-lines skips and counts them"

func stray(at int, reason string) *fault { return &fault{at: at, reason: reason, hint: skipHint} }

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// listed joins items, and leaves out the middle of a long list.
func listed(items []string) string {
	if len(items) > 8 {
		return strings.Join(items[:6], ", ") + " and " + plural(len(items)-6, "other")
	}
	return strings.Join(items, ", ")
}
