package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream/inspect"
)

// An inspection is a run of the inspect command.
type inspection struct {
	*run
	in   inputFlags
	json bool
	plot outputFlags
}

func inspectCommand(r *run) *cobra.Command {
	i := &inspection{run: r}
	cmd := &cobra.Command{
		Use:   "inspect [FILE]",
		Short: "Say what a source is, and which flags suit it",
		Long: `Say what a source is, and print a command that is exact for it and has been tried. If
no model fits, print one that hashes it at its estimated min-entropy.

A long file is sampled across its whole length; of a pipe or a device, the start
is read. This is no SP 800-90B validation, and a pass proves nothing.`,
		Example: `  fairbits inspect capture.bin --plot capture.png`,
		Args:    r.oneInput,
		RunE:    r.action(i.inspect),
	}
	i.in.add(cmd)
	cmd.Flags().BoolVar(&i.json, "json", false, "write the report as one JSON object")
	cmd.Flags().StringVar(&i.plot.path, "plot", "", "also draw the source in `FILE`, which ends in .png or .svg")
	i.plot.addForce(cmd)
	return cmd
}

func (i *inspection) inspect(args []string) error {
	kind := strings.ToLower(strings.TrimPrefix(filepath.Ext(i.plot.path), "."))
	if i.plot.path != "" && kind != "png" && kind != "svg" {
		return ui.Usage(fmt.Sprintf("the plot %q ends in neither .png nor .svg", i.plot.path), "try --plot "+ui.ShellWord(i.plot.path+".png"))
	}
	all, err := newInputs(i.run, &i.in, args)
	if err != nil {
		return err
	}
	open, err := soleInput(all)
	if err != nil {
		return err
	}
	out, err := i.openOutput(output.Request{Protected: all.infos})
	if err != nil {
		return err
	}
	var picture *output.Output
	if i.plot.path != "" {
		picture, err = i.openOutput(i.plot.request(all.infos))
		if err != nil {
			return err
		}
	}
	found, err := i.examine(all, open)
	report := render.Report{Report: found}
	if picture != nil {
		if err == nil {
			err = report.Plot(picture, kind)
		}
		err = picture.Finish(err)
	}
	if err != nil {
		return err
	}
	return out.Finish(render.Write(out, report, i.json))
}

func (i *inspection) examine(all *inputs, open opener) (*inspect.Report, error) {
	in, err := open()
	if errors.Is(err, device.ErrInterrupted) {
		return nil, all.shortfall(0, 0, "sample")
	} else if err != nil {
		return nil, err
	}
	defer in.close()
	var searching *ui.Meter
	showProgress := func(done, total int) { searching.Set(done, total) }
	opts := []inspect.Option{inspect.WithReading(i.in.reading()), inspect.WithProgress(showProgress)}
	size := all.size()
	var stop func()
	if size >= 0 {
		opts = append(opts, inspect.WithWholeLength())
		stop = i.report.ShowBytes("reading", &all.count, size).Stop
	} else {
		stop = in.showWait(inspectionGoal(in.Layout()))
	}
	samples, err := inspect.Gather(in, opts...)
	stop()
	in.passOnWarnings()
	if errors.Is(err, inspect.ErrNoSamples) {
		return nil, all.noSamples()
	} else if err != nil {
		return nil, in.explain(err)
	}
	searching = i.report.ShowSteps("searching")
	report, err := samples.Report()
	searching.Stop()
	if err != nil {
		return nil, in.explain(err)
	}
	if i.interrupt.Happened() && all.count.Load() < size {
		report.Whole = false
	}
	report.Command = all.completeCommand(report.Command, in.name)
	report.Fallback = all.completeCommand(report.Fallback, in.name)
	return report, nil
}
