package ui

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

// A remedy is how the command answers one kind of error, wherever that arises.
type remedy struct {
	matches func(error) bool
	status  Status
	hint    string
}

// remedies are tried in order. A hint that depends on the flags is added by the command that has them.
var remedies = []remedy{
	{hasType[*stream.StuckError], StatusCheck, "check the device and its cable; if the source really is that lopsided, raise --stuck-limit"},
	{hasType[*source.HealthError], StatusCheck, "check the device, and hold --min-entropy against what fairbits assess estimates"},
	{hasType[*extract.FactorError], StatusUsage, "add --recycle"},
	{hasType[*stream.FrameError], StatusUsage, "raise --frame, or lower --lanes or the method's block size"},
	{hasType[*stream.OrderError], StatusUsage, "lower --order, or narrow the samples: --width 3 holds a die, and --low-bits cuts readings"},
	{is(syscall.ENOSPC), StatusFailed, "free some space, or write elsewhere with -o"},
	{is(fs.ErrNotExist), StatusFailed, "check the name and its folder"},
	{is(fs.ErrPermission), StatusFailed, "check the permissions of the file and its folder"},
}

func hasType[E error](err error) bool { return errors.As(err, new(E)) }

func is(target error) func(error) bool {
	return func(err error) bool { return errors.Is(err, target) }
}

// Explain gives any error its status, and the next thing to type. An error that
// holds a Failure yields that very one.
func Explain(err error) *Failure {
	if f, ok := errors.AsType[*Failure](err); ok {
		return f
	}
	f := Failed(ErrorText(err))
	if input, ok := errors.AsType[*source.InputError](err); ok {
		if input.Hint != "" {
			f.Hints = []string{input.Hint}
		}
		return f
	}
	if errors.Is(err, io.ErrNoProgress) {
		return Failed("the source keeps answering with no data", "check the device")
	}
	for _, r := range remedies {
		if r.matches(err) {
			f.Status, f.Hints = r.status, []string{r.hint}
			break
		}
	}
	return f
}

// AsUsage explains a library's refusal of what the flags asked for.
func AsUsage(err error) *Failure {
	f := Explain(err)
	f.Status = StatusUsage
	return f
}

// ErrorText words an error for the user, who knows nothing of Go packages.
func ErrorText(err error) string {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Sprintf("cannot %s %q: %v", e.Op, e.Path, e.Err)
	}
	text := err.Error()
	for _, prefix := range []string{"source: ", "stream: ", "extract: "} {
		text = strings.TrimPrefix(text, prefix)
	}
	return text
}
