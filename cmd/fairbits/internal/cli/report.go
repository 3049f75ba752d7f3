package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/spf13/pflag"
)

// A reporter writes everything that goes to standard error.
type reporter struct {
	stderr      io.Writer
	quiet, json bool

	mu       sync.Mutex
	progress progress
	summary  *summary
	warnings []string
	finished bool
}

func (r *reporter) addFlags(flags *pflag.FlagSet) {
	flags.BoolVarP(&r.quiet, "quiet", "q", false, "print only errors and warnings")
	flags.BoolVar(&r.json, "json", false, "print the summary, warnings and error as one JSON object")
}

// say writes a line, whose text may hold anything from a name, a flag or the
// input. There is nowhere to report that this failed.
func (r *reporter) say(label, text string) {
	r.clearProgress()
	_, _ = fmt.Fprintf(r.stderr, "fairbits: %s%s\n", label, printable(text))
}

func (r *reporter) warn(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.warnings = append(r.warnings, text); !r.json {
		r.say("warning: ", text)
	}
}

// note tells someone who is watching why nothing seems to happen.
func (r *reporter) note(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.watched() && !r.finished {
		r.say("", text)
	}
}

// remark says at once what would otherwise belong in the summary.
func (r *reporter) remark(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.quiet && !r.json {
		r.say("", text)
	}
}

// hush leaves out the summary.
func (r *reporter) hush() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.quiet = true
}

// finish writes the summary and the error, if any, and returns the exit status.
func (r *reporter) finish(err error) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = true
	r.clearProgress()
	f := &failure{status: statusDone}
	if err != nil {
		f = explain(err)
	}
	if r.json {
		_ = json.NewEncoder(printableWriter{r.stderr, printableJSON}).Encode(struct { // as for say
			*summary
			Warnings []string `json:"warnings,omitempty"`
			Error    string   `json:"error,omitempty"`
			Hints    []string `json:"hints,omitempty"`
			Status   int      `json:"status"`
		}{r.summary, r.warnings, f.text, f.hints, f.status})
		return f.status
	}
	if r.summary != nil && !r.quiet {
		for _, line := range r.summary.lines() {
			r.say("", line)
		}
	}
	if err != nil {
		r.say("error: ", f.text)
	}
	for _, hint := range f.hints {
		r.say("hint: ", hint)
	}
	return f.status
}

// abort ends the process from any goroutine. The summary may be changing, so it is left out.
func (r *reporter) abort(text string) {
	r.mu.Lock()
	r.clearProgress()
	last := reporter{stderr: r.stderr, json: r.json, warnings: r.warnings}
	os.Exit(last.finish(&failure{status: statusFailed, text: text}))
}
