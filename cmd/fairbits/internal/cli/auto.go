package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/internal/replay"
	"github.com/fairbits/fairbits/stream/auto"
	"github.com/fairbits/fairbits/stream/inspect"
)

// followBestRoute inspects the start of the first input, if --auto asks for that, and sets
// the job up for the best sound route. It takes that route's flags just as if they had
// been typed, so the flags that it reports are sure to give the same bytes.
func (j *job) followBestRoute() error {
	flags := &j.methodFlags.auto
	if !flags.on {
		return nil
	}
	report, in, err := j.inspectStart()
	if err != nil {
		return err
	}
	route, err := auto.Choose(report, !flags.exactOnly)
	if err != nil {
		in.passOnWarnings()
		return j.explainUnsound(report, in)
	}
	words := route.Flags
	if !j.methodFlags.check.stops() {
		words = append(words, "--check", "stop")
	}
	j.flags.width.value, j.flags.width.given = 0, false // a route states its own
	if err := j.given.Parse(words); err != nil {
		return err
	}
	j.chosen = &render.Choice{Guarantee: string(route.Guarantee), Flags: words, Samples: report.Samples, Verdict: report.Verdict}
	j.options, err = j.flags.options()
	if err != nil {
		return err
	}
	if err := j.takeMethod(); err != nil || !j.methodFlags.hashes() {
		return err
	}
	return j.prepareHashing()
}

// inspectStart reads the start of the first input, and leaves that input to be opened again from its first byte.
func (j *job) inspectStart() (*inspect.Report, *input, error) {
	var start *replay.Recorder
	in, err := j.openThrough(j.names[0], func(file io.Reader) io.Reader {
		start = replay.NewRecorder(file)
		return start
	})
	if errors.Is(err, device.ErrInterrupted) {
		return nil, nil, j.shortfall(0, 0, "sample")
	} else if err != nil {
		return nil, nil, err
	}
	j.begun = &begunFile{in.file, start.Replay}
	in.needsItsEnd = !in.isLive()

	wanted := int(j.methodFlags.auto.start.value)
	var choosing *ui.Meter
	stop := in.showWait(startGoal(in, wanted))
	samples, err := inspect.Gather(in, inspect.WithReading(j.flags.reading()), inspect.WithStart(wanted),
		inspect.WithProgress(func(done, total int) { choosing.Set(done, total) }))
	stop()
	switch {
	case errors.Is(err, device.ErrInterrupted):
		return nil, nil, j.refuseUnread(0)
	case errors.Is(err, inspect.ErrNoSamples):
		return nil, nil, j.noSamples()
	case samples == nil || err != nil && !errors.Is(err, replay.ErrFull):
		return nil, nil, in.explain(err)
	}
	choosing = j.report.ShowSteps("choosing a route")
	defer choosing.Stop()
	report, err := samples.Report()
	return report, in, in.explain(err)
}

func (j *job) explainUnsound(report *inspect.Report, in *input) error {
	text := fmt.Sprintf("no route is sound for %s. %s", in.displayName(), strings.TrimSuffix(report.Verdict, "."))
	if report.Hashing != nil {
		return ui.CheckFailed(text, "leave out --exact, to hash the input")
	}
	return ui.CheckFailed(text, "for the whole report, ask: "+j.suggest("inspect", in.name))
}
