package cli

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/inspect"
)

// An assessment is a run of the assess command.
type assessment struct {
	*run
	in      inputFlags
	samples number
	json    bool
}

func assessCommand(r *run) *cobra.Command {
	a := &assessment{run: r, samples: numberFlag(assess.StandardSamples, assess.MinSamples, assess.MaxSamples)}
	cmd := &cobra.Command{
		Use:   "assess [FILE]",
		Short: "Estimate a source's min-entropy by NIST SP 800-90B",
		Long: `Estimate a source's min-entropy with the ten non-IID estimators of NIST SP 800-90B,
and print the command that hashes it into good bytes. Of samples wider than 8 bits,
8 are assessed.

` + render.AssessmentCaveat,
		Example: `  fairbits assess capture.bin
  fairbits assess --from u16le --samples 100k /dev/ttyUSB0 --json`,
		Args: r.oneInput,
		RunE: r.action(a.assess),
	}
	a.in.add(cmd)
	cmd.Flags().Var(&a.samples, "samples", fmt.Sprintf("assess the first N samples, %d to %s", assess.MinSamples, humanize.Comma(assess.MaxSamples)))
	cmd.Flags().BoolVar(&a.json, "json", false, "write the report as one JSON object")
	return cmd
}

func (a *assessment) assess(args []string) error {
	all, err := newInputs(a.run, &a.in, args)
	if err != nil {
		return err
	}
	open, err := soleInput(all)
	if err != nil {
		return err
	}
	out, err := a.openOutput(output.Request{Protected: all.infos})
	if err != nil {
		return err
	}
	in, err := open()
	if errors.Is(err, device.ErrInterrupted) {
		return all.shortfall(0, 0, "sample")
	} else if err != nil {
		return err
	}
	samples, err := a.read(all, in)
	in.close() // a port need not stay raw while the estimators run
	if err != nil {
		return err
	}
	assessed, err := a.estimate(samples)
	if err != nil {
		return err
	}
	for _, warning := range assessed.Warnings {
		a.report.Warn(warning)
	}
	report := a.newReport(in, assessed.Result)
	report.Command = all.completeCommand(assessed.Command, in.name)
	if h := assessed.Hashing; h != nil {
		report.Claim = h.MinEntropy
		report.ClaimBasis, report.ClaimOrigin = h.Basis, h.Origin
	}
	return out.Finish(render.Write(out, report, a.json))
}

func (a *assessment) newReport(in *input, result *assess.Result) *render.Assessment {
	r := render.NewAssessment(result)
	r.Format, r.Description = in.Format(), in.Description()
	r.Width, _ = in.Layout()
	r.RanOut = r.Samples < int(a.samples.value)
	r.WidthUnknown = r.Format == "packed" && r.Width == 1 && !a.in.width.given
	return r
}

// read takes the samples to assess and, of a regular file, stretches of the rest.
func (a *assessment) read(all *inputs, in *input) (*inspect.Samples, error) {
	count := int(a.samples.value)
	opts := []inspect.Option{inspect.WithReading(a.in.reading()), inspect.WithStart(count)}
	if all.size() >= 0 {
		opts = append(opts, inspect.WithWholeLength())
	}
	stop := in.showWait(readingGoal(a.samples.value, "assesses"))
	samples, err := inspect.Gather(in, opts...)
	stop()
	in.passOnWarnings()
	got := 0
	if samples != nil {
		got = samples.Len()
	}
	switch {
	case err != nil && got >= count:
		a.report.Warn("after the samples that are assessed, the input cannot be read: " + err.Error())
	case err != nil && !errors.Is(err, inspect.ErrNoSamples):
		return nil, in.explain(err)
	case got < assess.MinSamples:
		return nil, all.shortfall(int64(got), a.samples.value, "sample", "give a longer capture")
	}
	return samples, nil
}

// estimate gives up at a signal, unless that came sooner and only ended the input.
func (a *assessment) estimate(samples *inspect.Samples) (*inspect.Assessment, error) {
	meter := a.report.ShowSteps("estimating")
	defer meter.Stop()
	work := func() (*inspect.Assessment, error) {
		return samples.Assess(int(a.samples.value), assess.WithProgress(meter.Set))
	}
	if a.interrupt.Happened() {
		return work()
	}
	result, err := device.Await(a.interrupt.Context(), work)
	if errors.Is(err, device.ErrInterrupted) {
		return nil, ui.Failed("interrupted before the estimate was made")
	}
	return result, err
}
