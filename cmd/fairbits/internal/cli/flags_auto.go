package cli

import (
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream/auto"
)

// autoFlags ask for the route to be chosen from the start of the input.
type autoFlags struct {
	on, exactOnly bool
	start         number
	flags         *pflag.FlagSet
}

func (f *autoFlags) add(flags *pflag.FlagSet) {
	f.flags, f.start = flags, numberFlag(0, auto.MinStart, auto.MaxStart)
	flags.BoolVar(&f.on, "auto", false, "inspect the start, take the best sound route, and stop at a misfit")
	flags.BoolVar(&f.exactOnly, "exact", false, "with --auto: fail, rather than hash, where no model fits")
	flags.Var(&f.start, "auto-samples", "with --auto: inspect the first N samples (default: 8Mi bits, or 1Mi samples)")
}

// chosenFlags are those that a route settles.
var chosenFlags = [...]string{"method", "order", "lanes", "min-entropy", "false-alarm", "seed-file", "block", "epsilon"}

// refuseConflicts refuses flags that --auto would override, or that mean nothing without it.
func (f *autoFlags) refuseConflicts(check *checkFlags) error {
	if !f.on {
		if f.exactOnly || f.start.given {
			return ui.Usage("--exact and --auto-samples only steer the choice of --auto", "add --auto")
		}
		return nil
	}
	for _, name := range chosenFlags {
		if f.flags.Changed(name) {
			return ui.Usage("--auto chooses the method and the model, so it takes no --"+name, "leave out --"+name+", or leave out --auto")
		}
	}
	if f.flags.Changed("check") && !check.stops() {
		return ui.Usage("--auto has seen only the start of the input, so it must stop at a misfit", "leave out --check")
	}
	return nil
}
