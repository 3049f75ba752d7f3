// Package cli is the fairbits command.
package cli

import (
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/internal/kernel"
)

// A run is one invocation of the command.
type run struct {
	report    reporter
	interrupt *interrupt
	given     *pflag.FlagSet // the flags of the command that runs
	latest    *input         // that was opened, or nil
}

// Main runs the command, and returns its exit status.
func Main(args []string) int {
	r := &run{report: reporter{stderr: os.Stderr}}
	var wantsVersion bool
	root := &cobra.Command{
		Use:   "fairbits",
		Short: "Turn biased random flips into exactly uniform bytes and integers",
		Long: `fairbits turns biased random flips into exactly uniform bytes and integers.

Output is exact if the input fits the model in use: by default, independent
flips with one bias. A source that fits no model can be hashed instead, which
is not exact: fairbits assess prints the command.

Exit status: 0 done; 1 unreadable input, a failed write, or less output than
asked for; 2 usage; 3 the source failed a check.`,
		Example: `  fairbits inspect capture.txt
  fairbits extract capture.txt -o fair.bin`,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if wantsVersion {
				return r.action(printVersion)(cmd, args)
			}
			cmd.SetOut(os.Stderr)
			cmd.HelpFunc()(cmd, nil)
			return usageError("no command was given", "try: fairbits extract FILE -o fair.bin")
		},
	}
	// Cobra's own flag would say less than the command, and take -v for good.
	root.Flags().BoolVar(&wantsVersion, "version", false, "print the version and the kernel tier in use")
	root.AddCommand(r.extractCommand(), r.drawCommand(), r.inspectCommand(), r.assessCommand(), r.simulateCommand(), r.versionCommand())
	root.SetArgs(args)
	root.InitDefaultCompletionCmd(args...)
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		// Otherwise a misspelt shell would get the help text as its script.
		completion.RunE = func(*cobra.Command, []string) error { return errors.New("name a shell: bash, zsh, fish or powershell") }
	}
	cmd, err := root.ExecuteC()
	// The commands' own errors are failures, so any other comes from parsing.
	if err != nil && !errors.As(err, new(*failure)) {
		r.report.json = slices.Contains(args, "--json") && cmd.Flag("threads") != nil // parsing may not have reached it
		err = usageError(err.Error(), "see: "+cmd.CommandPath()+" --help")
	}
	return r.report.finish(err)
}

// action adapts the body of a command to cobra.
func (r *run) action(body func(args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if _, err := kernel.Limit(); err != nil {
			return usageError(err.Error(), "unset it, or use portable, avx2 or avx512")
		}
		r.interrupt, r.given = watchSignals(&r.report), cmd.Flags()
		if err := body(args); err != nil {
			return explain(err)
		}
		return nil
	}
}
