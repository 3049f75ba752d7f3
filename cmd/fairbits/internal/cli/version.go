package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is what the go command recorded: a tag, or a commit's pseudo-version.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func versionCommand(r *run) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version and the kernel tier in use",
		Args:  cobra.NoArgs,
		RunE:  r.action(r.printVersion),
	}
}

func (r *run) printVersion([]string) error {
	_, err := fmt.Printf("fairbits %s, kernel %v, output format 1, %s %s/%s\n", version(), r.tier, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
