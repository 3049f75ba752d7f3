package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/internal/kernel"
)

// version is what the go command recorded: a tag, or a commit's pseudo-version.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func (r *run) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version and the kernel tier in use",
		Args:  cobra.NoArgs,
		RunE:  r.action(printVersion),
	}
}

func printVersion([]string) error {
	_, err := fmt.Printf("fairbits %s, kernel %v, output format 1, %s %s/%s\n", version(), kernel.Active(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
