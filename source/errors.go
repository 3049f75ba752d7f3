package source

import (
	"github.com/fairbits/fairbits/internal/readerr"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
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
	// names has an [Option] here. Where it gives flags with their values, they have
	// been tried on the start of the input.
	Hint string
	// Err is the error of a decompressor, [io.ErrUnexpectedEOF] for input that is
	// cut short, or nil.
	Err error
}

func (e *InputError) Error() string {
	placed := report.Error{Line: e.Line, Column: e.Column, Text: e.Text, Reason: e.Reason}
	return placed.Error()
}

// Is tells the Resume method of package stream that the error is final.
func (e *InputError) Is(target error) bool { return target == readerr.ErrFinal }

// Unwrap returns e.Err.
func (e *InputError) Unwrap() error { return e.Err }

func refuse(reason, hint string) error { return &InputError{Reason: reason, Hint: hint} }

// public gives the error of a stage the type that callers know.
func public(err error) error {
	if e, ok := err.(*report.Error); ok {
		return &InputError{Line: e.Line, Column: e.Column, Text: e.Text, Reason: e.Reason, Hint: e.Advice(), Err: e.Err}
	}
	return err
}

// publicErrors does so for a plug-in, which may wrap what it gets.
type publicErrors struct{ *window.Reader }

func (r publicErrors) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	return n, public(err)
}

func (r publicErrors) ReadByte() (byte, error) {
	b, err := r.Reader.ReadByte()
	return b, public(err)
}
