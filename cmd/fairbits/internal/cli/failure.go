package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// The exit statuses.
const (
	statusDone   = 0
	statusFailed = 1
	statusUsage  = 2
	statusCheck  = 3
)

// A failure is an error as the user gets it.
type failure struct {
	status int
	text   string
	hints  []string
}

func (f *failure) Error() string { return f.text }

func usageError(text string, hints ...string) *failure {
	// A message is one line, and cobra lists its guesses at a command below its own.
	if cause, guesses, ok := strings.Cut(text, "\n\nDid you mean this?\n"); ok {
		text, hints = cause, append([]string{"try: fairbits " + strings.Join(strings.Fields(guesses), ", or fairbits ")}, hints...)
	}
	return &failure{statusUsage, text, hints}
}

// asUsage is for a library's refusal of what the flags asked for.
func asUsage(err error) *failure {
	f := explain(err)
	f.status = statusUsage
	return f
}

// explain gives any error its status, and the next thing to type.
func explain(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	f := &failure{status: statusFailed, text: withoutPackage(err.Error())}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		f.text = fmt.Sprintf("cannot %s %q: %v", e.Op, e.Path, e.Err)
	}
	hint := ""
	input, isInput := errors.AsType[*source.InputError](err)
	switch {
	case isInput:
		hint = input.Hint
	case errors.As(err, new(*stream.StuckError)):
		f.status, hint = statusCheck, "check the device and its cable; if the source really is that lopsided, raise --stuck-limit"
	case errors.As(err, new(*source.HealthError)):
		f.status, hint = statusCheck, "check the device, and hold --min-entropy against what fairbits assess estimates"
	case errors.As(err, new(*extract.FactorError)):
		f.status, hint = statusUsage, "add --recycle"
	case errors.Is(err, io.ErrNoProgress):
		f.text, hint = "the source keeps answering with no data", "check the device"
	case errors.Is(err, syscall.ENOSPC):
		hint = "free some space, or write elsewhere with -o"
	case errors.Is(err, fs.ErrNotExist):
		hint = "check the name and its folder"
	case errors.Is(err, fs.ErrPermission):
		hint = "check the permissions of the file and its folder"
	}
	if hint != "" {
		f.hints = []string{hint}
	}
	return f
}

func withoutPackage(text string) string {
	for _, prefix := range []string{"source: ", "stream: ", "extract: "} {
		text = strings.TrimPrefix(text, prefix)
	}
	return text
}

// interruptedShort is the failure of a run that a signal ended before it had
// made all that was asked for.
type interruptedShort struct{ *failure }

func (e interruptedShort) Unwrap() error { return e.failure }

// short reports a run that made less than was wanted, or nothing.
func (r *run) short(made, wanted int64, noun string, hints ...string) error {
	text := "gave no " + noun
	if made > 0 {
		text = fmt.Sprintf("gave only %s of the %d asked for", counted(made, noun), wanted)
	}
	if r.interrupt.happened() {
		return interruptedShort{&failure{statusFailed, "the input was interrupted, and " + text, nil}}
	}
	f := &failure{statusFailed, "the input ran out, and " + text, hints}
	if made == 0 && r.latest != nil {
		r.latest.blameConstancy(f)
	}
	return f
}
