package cli

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/fairbits/fairbits/stream"
)

// framePatience is how long a warning waits for the first frame to end, which gives better advice.
const framePatience = time.Second

// A check tells the user what the stream's check finds in one input.
type check struct {
	all    *inputs
	in     *input
	by     consumer
	strict bool

	warnOnce sync.Once
	held     *time.Timer
}

func (all *inputs) newCheck(in *input, by consumer, strict bool) *check {
	all.checked = append(all.checked, in.name)
	return &check{all: all, in: in, by: by, strict: strict}
}

// passOnDoubts warns of what is new since the last call.
func (c *check) passOnDoubts() {
	c.in.passOnWarnings()
	switch m := c.by.Misfit(); {
	case m == nil || c.strict:
	case c.by.Coverage().Watched > 0:
		c.end()
	case c.held == nil:
		text := c.warning(m)
		c.held = time.AfterFunc(framePatience, func() { c.warnOnce.Do(func() { c.all.report.warn(text) }) })
	}
}

// end gives the warning for a misfit, if that is still due.
func (c *check) end() {
	if m := c.by.Misfit(); m != nil && !c.strict {
		c.warnOnce.Do(func() { c.all.report.warn(c.warning(m)) })
	}
}

// refuseSecondReading deals with a file that was named before, which may be too
// short for its bits to prove that.
func (c *check) refuseSecondReading() error {
	all, own := c.all, len(c.all.checked)-1
	if own >= len(all.infos) || !all.infos[own].Mode().IsRegular() || all.infos[own].Size() == 0 {
		return nil
	}
	for earlier, name := range all.checked[:own] {
		// Standard input is not read from its start again.
		if !os.SameFile(all.infos[earlier], all.infos[own]) || name == stdinName && c.in.name == stdinName {
			continue
		}
		text, hint := displayName(c.in.name)+" is the same file as "+displayName(name), "name it only once"
		if c.strict {
			return &failure{statusCheck, text, []string{hint}}
		}
		c.warnOnce.Do(func() { all.report.warn(text + ", so the output repeats itself; " + hint) })
		break
	}
	return nil
}

func (c *check) warning(m *stream.MisfitError) string {
	return displayName(c.in.name) + " does not fit the model, so the output is not exactly uniform: " + m.Finding + "; " + c.advice(m)
}

// explain is that of the input, with advice for a misfit.
func (c *check) explain(err error) error {
	if m, ok := errors.AsType[*stream.MisfitError](err); ok {
		return &failure{statusCheck, displayName(c.in.name) + ": " + withoutPackage(m.Error()), []string{c.advice(m)}}
	}
	return c.in.explain(err)
}

// advice says what to try about a misfit.
func (c *check) advice(m *stream.MisfitError) string {
	switch {
	case m.Cause == stream.CauseRepeat && m.SourcesBack > 0:
		return fmt.Sprintf("that input is %s, so leave out one of the two", displayName(c.all.checked[len(c.all.checked)-1-m.SourcesBack]))
	case m.Hint != "" && m.Cause == stream.CauseDependence:
		return m.Hint + ", or ask: " + c.inspectCommand()
	case m.Hint != "":
		return m.Hint
	}
	return "no model is known to cover that; for another way, or a command that hashes the input instead, ask: " + c.inspectCommand()
}

func (c *check) inspectCommand() string {
	words := []string{"fairbits inspect"}
	if width := c.all.flags.width; width.given {
		words = append(words, "--width", strconv.FormatInt(width.value, 10))
	}
	return strings.Join(append(words, c.all.inputWords(c.in.name)...), " ")
}
