package cli

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream"
)

// framePatience is how long a warning waits for the first frame to end, which gives better advice.
const framePatience = time.Second

// A consumer is a stream.Reader or a stream.Drawer.
type consumer interface {
	Stats() stream.Stats
	Misfit() *stream.MisfitError
	Coverage() stream.Coverage
	Sensitivity() float64
}

// A check tells the user what the stream's check finds in one input.
type check struct {
	all     *inputs
	earlier []string // the names of the inputs that were checked before
	in      *input
	by      consumer
	stops   bool // a finding is an error, not a warning
	hashes  bool

	warned  sync.Once
	delayed *time.Timer // of a warning that waits for the first frame
}

// passOnWarnings gives the warnings that are new since the last call.
func (c *check) passOnWarnings() {
	c.in.passOnWarnings()
	m := c.by.Misfit()
	if m == nil || c.stops {
		return
	}
	if frameHasEnded := c.by.Coverage().Watched > 0; frameHasEnded {
		c.end()
	} else if c.delayed == nil {
		text := c.warning(m)
		c.delayed = time.AfterFunc(framePatience, func() { c.warnOnce(text) })
	}
}

// end gives the warning for a misfit, if that is still due.
func (c *check) end() {
	if m := c.by.Misfit(); m != nil && !c.stops {
		c.warned.Do(func() { c.all.report.Warn(c.warning(m)) })
	}
}

func (c *check) warnOnce(text string) { c.warned.Do(func() { c.all.report.Warn(text) }) }

// checkNamedOnce warns of or refuses a file that was named before, which may be too
// short for its bits to prove that.
func (c *check) checkNamedOnce() error {
	name, found := c.earlierName()
	if !found {
		return nil
	}
	const hint = "name it only once"
	text := c.in.displayName() + " is the same file as " + device.DisplayName(name)
	if c.stops || c.hashes {
		return ui.CheckFailed(text, hint)
	}
	c.warnOnce(text + ", so the output repeats itself; " + hint)
	return nil
}

// earlierName returns the name under which the input's bytes were read before.
func (c *check) earlierName() (name string, found bool) {
	infos, own := c.all.infos, len(c.earlier)
	if own >= len(infos) || !infos[own].Mode().IsRegular() || infos[own].Size() == 0 {
		return "", false
	}
	for i, name := range c.earlier {
		readsOn := name == device.StdinName && c.in.name == device.StdinName // and not from the start again
		if os.SameFile(infos[i], infos[own]) && !readsOn {
			return name, true
		}
	}
	return "", false
}

func (c *check) warning(m *stream.MisfitError) string {
	fault := " does not fit the model, so the output is not exactly uniform: "
	if c.hashes {
		fault = " lacks the min-entropy that was claimed, so the output may be predictable: "
	}
	return c.in.displayName() + fault + m.Finding + "; " + c.advice(m)
}

// explain adds the input's name and a hint to an error of the stream.
func (c *check) explain(err error) error {
	if m, ok := errors.AsType[*stream.MisfitError](err); ok {
		return ui.CheckFailed(c.in.displayName()+": "+ui.ErrorText(m), c.advice(m))
	}
	return c.in.explain(err)
}

// advice says what to try about a misfit.
func (c *check) advice(m *stream.MisfitError) string {
	switch {
	case m.Cause == stream.CauseRepeat && m.SourcesBack > 0:
		repeated := c.earlier[len(c.earlier)-m.SourcesBack]
		return fmt.Sprintf("that input is %s, so leave out one of the two", device.DisplayName(repeated))
	case m.Try != nil || m.Hint != "" && m.Cause == stream.CauseDrift:
		return m.Hint + ", or ask: " + c.all.suggest("inspect", c.in.name)
	case m.Hint != "":
		return m.Hint
	case c.hashes:
		return "for a --min-entropy that it does hold, ask: " + c.all.suggest("assess", c.in.name)
	}
	return "no model is known to cover that; for another way, or a command that hashes the input instead, ask: " + c.all.suggest("inspect", c.in.name)
}
