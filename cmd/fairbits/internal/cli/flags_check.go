package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream"
)

// checkModes has the mode for each word that --check takes.
var checkModes = map[string]stream.CheckMode{
	render.CheckOff: stream.CheckOff,
	"warn":          stream.CheckWarn,
	"stop":          stream.CheckStop,
	"strict":        stream.CheckStrict,
}

// checkFlags say how the input and the output are checked.
type checkFlags struct {
	word   choice
	strict bool
	flags  *pflag.FlagSet
}

func (f *checkFlags) add(cmd *cobra.Command) {
	f.flags = cmd.Flags()
	f.word.add(cmd, "check", "what a misfit does; strict stops too, and tests every frame in full", "warn", "stop", "strict", render.CheckOff)
	f.flags.BoolVar(&f.strict, "strict", false, "the same as --check strict")
}

// name returns the word for the mode that was asked for.
func (f *checkFlags) name() string {
	if f.strict {
		return "strict"
	}
	return f.word.value
}

func (f *checkFlags) mode() stream.CheckMode { return checkModes[f.name()] }

// stops reports whether a misfit is an error, so that each frame is held until it has passed.
func (f *checkFlags) stops() bool {
	return f.mode() == stream.CheckStop || f.mode() == stream.CheckStrict
}

// refuseConflict refuses two flags that ask for different modes.
func (f *checkFlags) refuseConflict() error {
	if f.flags.Changed("check") && f.word.value != f.name() {
		return ui.Usage("--strict means --check strict, and so contradicts --check "+f.word.value, "leave out --strict")
	}
	return nil
}
