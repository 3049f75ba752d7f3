// Package ui tells the user how a run goes: its messages, its progress and its exit
// status. All that it writes goes to standard error, with control codes escaped.
package ui

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

// A Summary is what a run did. As JSON it is an object with at least one field.
type Summary interface {
	Lines() []string
}

// A Reporter writes everything that goes to standard error. Its methods may be
// called from any goroutine. It drops the errors of its own writes, as there is
// nowhere to report them.
type Reporter struct {
	Quiet bool // leave out all but errors and warnings
	JSON  bool // keep all for one object at the end

	stderr   *os.File
	mu       sync.Mutex
	progress progressLine
	summary  Summary
	warnings []string
	finished bool
}

// NewReporter returns a Reporter that writes to stderr.
func NewReporter(stderr *os.File) *Reporter {
	return &Reporter{stderr: stderr, progress: progressLine{screen: stderr}}
}

// Terminal returns standard error if that is a terminal and is not kept for JSON, or else nil.
func (r *Reporter) Terminal() io.Writer {
	if r.JSON || !term.IsTerminal(int(r.stderr.Fd())) {
		return nil
	}
	return r.stderr
}

// isWatched reports whether someone sees the messages as they come, and wants them.
func (r *Reporter) isWatched() bool { return !r.Quiet && r.Terminal() != nil }

// Message returns a line under the program's name. The text may hold anything
// from a name, a flag or the input.
func Message(text string) string { return "fairbits: " + Printable(text) + "\n" }

func (r *Reporter) say(text string) {
	r.progress.clear()
	_, _ = io.WriteString(r.stderr, Message(text))
}

// Warn gives a warning, even in a quiet run.
func (r *Reporter) Warn(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, text)
	if !r.JSON {
		r.say("warning: " + text)
	}
}

// note tells someone who is watching why nothing seems to happen.
func (r *Reporter) note(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.isWatched() && !r.finished {
		r.say(text)
	}
}

// Remark says at once what would otherwise belong in the summary.
func (r *Reporter) Remark(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.Quiet && !r.JSON {
		r.say(text)
	}
}

// SetSummary gives the summary that Finish writes.
func (r *Reporter) SetSummary(s Summary) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.summary = s
}

// OmitSummary makes the rest of the run quiet.
func (r *Reporter) OmitSummary() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.Quiet = true
}

// Finish writes the summary and the error, if any, and returns the exit status.
func (r *Reporter) Finish(err error) Status {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.finish(err)
}

// Abort ends the process from any goroutine. The summary may be changing, so it is left out.
func (r *Reporter) Abort(text string) {
	r.mu.Lock() // for good, so that no message follows
	r.summary = nil
	os.Exit(int(r.finish(Failed(text))))
}

func (r *Reporter) finish(err error) Status {
	r.finished = true
	r.progress.clear()
	outcome := &Failure{Status: StatusDone}
	if err != nil {
		outcome = Explain(err)
	}
	if r.JSON {
		r.writeJSON(outcome)
		return outcome.Status
	}
	if r.summary != nil && !r.Quiet {
		for _, line := range r.summary.Lines() {
			r.say(line)
		}
	}
	if err != nil {
		r.say("error: " + outcome.Text)
	}
	for _, hint := range outcome.Hints {
		r.say("hint: " + hint)
	}
	return outcome.Status
}

// writeJSON writes one object, with the fields of the summary and then those of the outcome.
func (r *Reporter) writeJSON(outcome *Failure) {
	object, _ := json.Marshal(struct { // strings and an integer always encode
		Warnings []string `json:"warnings,omitempty"`
		Error    string   `json:"error,omitempty"`
		Hints    []string `json:"hints,omitempty"`
		Status   Status   `json:"status"`
	}{r.warnings, outcome.Text, outcome.Hints, outcome.Status})
	if r.summary != nil {
		if summary, err := json.Marshal(r.summary); err == nil {
			object = joinObjects(summary, object)
		}
	}
	_, _ = fmt.Fprintln(r.stderr, printableJSON(string(object)))
}

// joinObjects returns a JSON object with the fields of two others, neither of which is empty.
func joinObjects(first, second []byte) []byte {
	return fmt.Appendf(nil, "%s,%s", bytes.TrimSuffix(first, []byte("}")), bytes.TrimPrefix(second, []byte("{")))
}
