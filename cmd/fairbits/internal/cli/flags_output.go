package cli

import (
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// outputFlags say where output goes.
type outputFlags struct {
	path  string
	force bool
}

func (f *outputFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE` instead of standard output")
	f.addForce(cmd)
}

func (f *outputFlags) addForce(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&f.force, "force", "f", false, "replace a file that exists")
}

// request asks for an output that replaces none of the protected files.
func (f *outputFlags) request(protected []os.FileInfo) output.Request {
	return output.Request{Path: f.path, Force: f.force, Protected: protected}
}

// byteFlags say how many bytes to write, and in what form.
type byteFlags struct {
	outputFlags
	limit number
	to    choice
}

func (f *byteFlags) add(cmd *cobra.Command) {
	f.outputFlags.add(cmd)
	f.limit = numberFlag(0, 1, math.MaxInt64)
	cmd.Flags().VarP(&f.limit, "bytes", "n", "stop after `SIZE` bytes, such as 32, 10k or 1GiB")
	f.to.add(cmd, "to", "output form", output.Forms()...)
}

func (f *byteFlags) request(protected []os.FileInfo) output.Request {
	req := f.outputFlags.request(protected)
	req.Binary = f.to.value == output.Raw
	return req
}

func (f *byteFlags) newEncoder(out io.Writer) *output.Encoder {
	limit := int64(math.MaxInt64)
	if f.limit.given {
		limit = f.limit.value
	}
	return output.NewEncoder(out, f.to.value, limit)
}

// summaryAnnotation marks a command whose --json is for standard error. That of
// any other is for its report on standard output.
const summaryAnnotation = "summary"

// addSummaryFlags adds the flags of a command that ends with a summary on standard error.
func addSummaryFlags(cmd *cobra.Command, report *ui.Reporter) {
	cmd.Annotations = map[string]string{summaryAnnotation: "yes"}
	cmd.Flags().BoolVarP(&report.Quiet, "quiet", "q", false, "print only errors and warnings")
	cmd.Flags().BoolVar(&report.JSON, "json", false, "print the summary, warnings and error as one JSON object")
}

func hasSummary(cmd *cobra.Command) bool { return cmd.Annotations[summaryAnnotation] != "" }
