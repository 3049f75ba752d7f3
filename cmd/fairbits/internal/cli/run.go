package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
)

// A run is one invocation of the command.
type run struct {
	report    *ui.Reporter
	interrupt *device.Interrupt
	words     []string       // of the command line, as they were typed
	bound     []string       // the argument that draw took for N, if any
	given     *pflag.FlagSet // the flags of the command that runs
	tier      string         // of the kernels in use
}

// action adapts the body of a command to cobra.
func (r *run) action(body func(args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		tier, err := extract.KernelTier()
		if err != nil {
			return ui.Usage(err.Error(), "unset it, or use portable, neon, avx2-nopext, avx2 or avx512")
		}
		r.tier = tier
		r.given = cmd.Flags()
		r.interrupt = device.WatchSignals(r.report.Abort)
		if err := body(args); err != nil {
			return ui.Explain(err)
		}
		return nil
	}
}

func (r *run) openOutput(req output.Request) (*output.Output, error) {
	return output.Open(req, r.interrupt, r.report)
}

// shortfall is the failure of a run that made less than was wanted, or nothing.
func (r *run) shortfall(made, wanted int64, noun string, hints ...string) *ui.Failure {
	text := "gave no " + noun
	if made > 0 {
		text = fmt.Sprintf("gave only %s of the %d asked for", ui.Counted(made, noun), wanted)
	}
	if !r.interrupt.Happened() {
		return ui.Failed("the input ran out, and "+text, hints...)
	}
	f := ui.Failed("the input was interrupted, and " + text)
	f.CutShort = true
	return f
}
