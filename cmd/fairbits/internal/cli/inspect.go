package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/stream/inspect"
)

type inspection struct {
	*run
	in   inputFlags
	json bool
	plot outputFlags
}

func (r *run) inspectCommand() *cobra.Command {
	i := &inspection{run: r}
	cmd := &cobra.Command{
		Use:   "inspect [FILE]",
		Short: "Say what a source is, and which flags suit it",
		Long: `Say what a source is, and print the exact command that yields most from it. If no
model fits, print one that hashes it at its estimated min-entropy.

A long file is sampled across its whole length; of a pipe or a device, the start
is read. This is no SP 800-90B validation, and a pass proves nothing.`,
		Example: `  fairbits inspect capture.bin --plot capture.png`,
		Args:    cobra.MaximumNArgs(1),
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
		return usageError(fmt.Sprintf("the plot %q ends in neither .png nor .svg", i.plot.path), "try --plot "+shellWord(i.plot.path+".png"))
	}
	all, err := i.newInputs(&i.in, args)
	if err != nil {
		return err
	}
	out, err := i.openOutput(outputFlags{}, all.infos, false)
	if err != nil {
		return err
	}
	var picture *output
	if i.plot.path != "" {
		if picture, err = i.openOutput(i.plot, all.infos, false); err != nil {
			return err
		}
	}
	report, err := i.examine(all)
	if picture != nil {
		if err == nil {
			err = render.Report{Report: report}.Plot(picture, kind)
		}
		err = picture.finish(err)
	}
	if err != nil {
		return err
	}
	return out.finish(i.write(out, report))
}

func (i *inspection) write(out io.Writer, report *inspect.Report) error {
	var text bytes.Buffer
	if !i.json {
		text.WriteString(render.Report{Report: report}.Text())
	} else if err := json.NewEncoder(&text).Encode(report); err != nil {
		return err
	}
	_, err := text.WriteTo(out)
	return err
}

func (i *inspection) examine(all *inputs) (*inspect.Report, error) {
	in, err := all.open(all.names[0])
	if errors.Is(err, errInterrupted) {
		return nil, i.short(0, 0, "sample")
	} else if err != nil {
		return nil, err
	}
	defer in.close()
	opts, size := []inspect.Option{inspect.WithReading(i.in.reading())}, all.size()
	var stop func()
	if size >= 0 {
		opts, stop = append(opts, inspect.WithWholeLength()), i.report.showProgress("reading", &all.count, size).stop
	} else {
		stop = in.showInspectionWait()
	}
	report, err := inspect.Read(in, opts...)
	stop()
	in.passOnWarnings()
	if errors.Is(err, inspect.ErrNoSamples) {
		return nil, i.short(0, 0, "sample", "give a capture that holds some")
	} else if err != nil {
		return nil, in.explain(err)
	}
	if i.interrupt.happened() && all.count.Load() < size {
		report.Whole = false
	}
	report.Command, report.Fallback = i.completed(report.Command, in), i.completed(report.Fallback, in)
	return report, nil
}

// reading returns the flags that the search may narrow.
func (f *inputFlags) reading() inspect.Reading {
	r := inspect.Reading{LSBFirst: f.lsb, Width: int(f.width.value), Channel: int(f.channel.value), Shift: int(f.shift.value), LowBits: int(f.lowBits.value)}
	if f.from.value != "auto" {
		r.Format = f.from.value
	}
	return r
}
