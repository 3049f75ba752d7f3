package cli

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/inspect"
)

type assessment struct {
	*run
	in      inputFlags
	samples number
	json    bool
}

func (r *run) assessCommand() *cobra.Command {
	a := &assessment{run: r, samples: numberFlag(assess.StandardSamples, assess.MinSamples, assess.MaxSamples)}
	cmd := &cobra.Command{
		Use:   "assess [FILE]",
		Short: "Estimate a source's min-entropy by NIST SP 800-90B",
		Long: `Estimate a source's min-entropy with the ten non-IID estimators of NIST SP 800-90B,
and print the command that hashes it into good bytes. Of samples wider than 8 bits,
8 are assessed.

` + assessmentCaveat,
		Example: `  fairbits assess capture.bin
  fairbits assess --from u16le --samples 100k /dev/ttyUSB0 --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: r.action(a.assess),
	}
	a.in.add(cmd)
	cmd.Flags().Var(&a.samples, "samples", fmt.Sprintf("assess the first N samples, %d to %s", assess.MinSamples, humanize.Comma(assess.MaxSamples)))
	cmd.Flags().BoolVar(&a.json, "json", false, "write the report as one JSON object")
	return cmd
}

func (a *assessment) assess(args []string) error {
	all, err := a.newInputs(&a.in, args)
	if err != nil {
		return err
	}
	out, err := a.openOutput(outputFlags{}, all.infos, false)
	if err != nil {
		return err
	}
	in, err := all.open(all.names[0])
	if errors.Is(err, errInterrupted) {
		return a.short(0, 0, "sample")
	} else if err != nil {
		return err
	}
	samples, err := a.read(in, all.size() >= 0)
	in.close() // a port need not stay raw while the estimators run
	if err != nil {
		return err
	}
	assessed, err := a.estimate(samples)
	if err != nil {
		return err
	}
	for _, warning := range assessed.Warnings {
		a.report.warn(warning)
	}
	return out.finish(a.newReport(in, assessed.Result, assessed.Command).write(out, a.json))
}

// read takes the samples to assess and, of a regular file, stretches of the rest.
func (a *assessment) read(in *input, isFile bool) (*inspect.Samples, error) {
	count := int(a.samples.value)
	opts := []inspect.Option{inspect.WithReading(a.in.reading()), inspect.WithStart(count)}
	if isFile {
		opts = append(opts, inspect.WithWholeLength())
	}
	stop := in.showSampleWait(a.samples.value, "assesses", nil)
	samples, err := inspect.Gather(in, opts...)
	stop()
	in.passOnWarnings()
	got := 0
	if samples != nil {
		got = samples.Len()
	}
	switch {
	case err != nil && got >= count:
		a.report.warn("after the samples that are assessed, the input cannot be read: " + err.Error())
	case err != nil && !errors.Is(err, inspect.ErrNoSamples):
		return nil, in.explain(err)
	case got < assess.MinSamples:
		return nil, a.short(int64(got), a.samples.value, "sample", "give a longer capture")
	}
	return samples, nil
}

// estimate gives up at a signal, unless that came sooner and only ended the input.
func (a *assessment) estimate(samples *inspect.Samples) (*inspect.Assessment, error) {
	meter := a.report.showMeter("estimating")
	defer meter.stop()
	work := func() (*inspect.Assessment, error) {
		return samples.Assess(int(a.samples.value), assess.WithProgress(meter.set))
	}
	if a.interrupt.happened() {
		return work()
	}
	result, err := await(a.interrupt, work)
	if errors.Is(err, errInterrupted) {
		return nil, &failure{statusFailed, "interrupted before the estimate was made", nil}
	}
	return result, err
}
