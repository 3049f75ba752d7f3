// Package cli is the fairbits command: its flags, and the wiring of the packages
// that do the work.
//
// Each command has a file of its name, and each group of flags a file flags_*.go.
// A file's bytes are opened in inputs.go, decoded in input.go, and given to a stream
// by extract.go or draw.go, which share job.go. Typed input enters through typed.go instead.
package cli

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// Main runs the command, and returns its exit status.
func Main(args []string) int {
	r := &run{report: ui.NewReporter(os.Stderr), words: args}
	root := rootCommand(r)
	root.AddCommand(extractCommand(r), drawCommand(r), inspectCommand(r), assessCommand(r), decodeCommand(r), simulateCommand(r), versionCommand(r))
	root.SetArgs(args)
	root.InitDefaultCompletionCmd(args...)
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		// Otherwise a misspelt shell would get the help text as its script.
		completion.RunE = func(*cobra.Command, []string) error { return errors.New("name a shell: bash, zsh, fish or powershell") }
	}
	cmd, err := root.ExecuteC()
	// The commands' own errors are failures, so any other comes from parsing.
	if err != nil && !errors.As(err, new(*ui.Failure)) {
		r.report.JSON = hasSummary(cmd) && slices.Contains(args, "--json") // parsing may not have reached it
		err = r.parseFailure(cmd, err)
	}
	return int(r.report.Finish(err))
}

func rootCommand(r *run) *cobra.Command {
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
		Example: `  fairbits extract --auto capture.txt -o fair.bin
  fairbits inspect capture.txt`,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if wantsVersion {
				return r.action(r.printVersion)(cmd, args)
			}
			cmd.SetOut(os.Stderr)
			cmd.HelpFunc()(cmd, nil)
			return ui.Usage("no command was given", "try: fairbits extract FILE -o fair.bin")
		},
	}
	// Cobra's own flag would say less than the command, and take -v for good.
	root.Flags().BoolVar(&wantsVersion, "version", false, "print the version and the kernel tier in use")
	return root
}

// parseFailure words an error of cobra. A message is one line, so the guesses at a
// command that cobra lists below its own become a hint.
func (r *run) parseFailure(cmd *cobra.Command, err error) error {
	help := "see: " + cmd.CommandPath() + " --help"
	cause, guesses, hasGuesses := strings.Cut(err.Error(), "\n\nDid you mean this?\n")
	if !hasGuesses {
		return ui.Usage(cause, append(r.flagSlips(cmd, err), help)...)
	}
	return ui.Usage(cause, "try: fairbits "+strings.Join(strings.Fields(guesses), ", or fairbits "), help)
}
