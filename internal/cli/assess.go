package cli

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/internal/fallback"
	"github.com/fairbits/fairbits/source/assess"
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
	samples, err := a.read(in)
	in.close() // a port need not stay raw while the estimators run
	if err != nil {
		return err
	}
	result, err := a.estimate(samples)
	if err != nil {
		return err
	}
	a.warnOfFew(result)
	claim, period := fallback.Capped(result.MinEntropy, samples.Bits, samples.Width)
	if period > 0 {
		a.report.warn(fmt.Sprintf("the samples nearly repeat every %s, which the standard's estimators miss; "+
			"the command claims only the %s bits a sample that this leaves", humanize.Comma(int64(period)), fallback.RoundDown(claim)))
	}
	return out.finish(a.newReport(in, result, claim).write(out, a.json))
}

func (a *assessment) read(in *input) (assess.Samples, error) {
	stop := in.showSampleWait(a.samples.value, "assesses", nil)
	samples, err := assess.Read(in, int(a.samples.value))
	stop()
	in.passOnWarnings()
	if err != nil {
		return samples, in.explain(err)
	} else if samples.Len() < assess.MinSamples {
		return samples, a.short(int64(samples.Len()), a.samples.value, "sample", "give a longer capture")
	}
	return samples, nil
}

// estimate gives up at a signal, unless that came sooner and only ended the input.
func (a *assessment) estimate(samples assess.Samples) (*assess.Result, error) {
	meter := a.report.showMeter("estimating")
	defer meter.stop()
	work := func() (*assess.Result, error) { return assess.MinEntropy(samples, assess.WithProgress(meter.set)) }
	if a.interrupt.happened() {
		return work()
	}
	result, err := await(a.interrupt, work)
	if errors.Is(err, errInterrupted) {
		return nil, &failure{statusFailed, "interrupted before the estimate was made", nil}
	}
	return result, err
}

func (a *assessment) warnOfFew(r *assess.Result) {
	samples := counted(int64(r.Samples), "sample")
	if r.Samples < assess.StandardSamples {
		a.report.warn(fmt.Sprintf("SP 800-90B asks for %s samples; from %s the estimate is rough, and may miss a pattern",
			humanize.Comma(assess.StandardSamples), samples))
	}
	if total := r.MinEntropy * float64(r.Samples); total > 0 && total < fallback.HashedEntropy {
		a.report.warn(fmt.Sprintf("these %s hold about %s bits in all, and hashing takes %d for its first bytes; "+
			"capture more, and if they are many already, check that the source does not repeat itself", samples, fallback.RoundDown(total), fallback.HashedEntropy))
	}
}
