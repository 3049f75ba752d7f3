package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/inspect"
)

type inspection struct {
	*run
	in   inputFlags
	json bool
	plot outputFlags
}

func (r *run) inspectCommand() *cobra.Command {
	i := &inspection{run: r}
	cmd := &cobra.Command{
		Use:   "inspect [FILE]",
		Short: "Say what a source is, and which flags suit it",
		Long: `Say what a source is, and which flags suit it, from up to 2^23 bits of samples.

This is no SP 800-90B assessment, and a pass proves nothing.`,
		Example: `  fairbits inspect capture.bin --plot capture.png`,
		Args:    cobra.MaximumNArgs(1),
		RunE:    r.action(i.inspect),
	}
	i.in.add(cmd)
	cmd.Flags().BoolVar(&i.json, "json", false, "write the report as one JSON object")
	cmd.Flags().StringVar(&i.plot.path, "plot", "", "also draw the source in `FILE`, which ends in .png or .svg")
	i.plot.addForce(cmd)
	return cmd
}

func (i *inspection) inspect(args []string) error {
	kind := strings.ToLower(strings.TrimPrefix(filepath.Ext(i.plot.path), "."))
	if i.plot.path != "" && kind != "png" && kind != "svg" {
		return usageError(fmt.Sprintf("the plot %q ends in neither .png nor .svg", i.plot.path), "try --plot "+shellWord(i.plot.path+".png"))
	}
	all, err := i.newInputs(&i.in, args)
	if err != nil {
		return err
	}
	out, err := i.openOutput(outputFlags{}, all.infos, false)
	if err != nil {
		return err
	}
	var picture *output
	if i.plot.path != "" {
		if picture, err = i.openOutput(i.plot, all.infos, false); err != nil {
			return err
		}
	}
	report, err := i.examine(all)
	if picture != nil {
		if err == nil {
			err = report.Plot(picture, kind)
		}
		err = picture.finish(err)
	}
	if err != nil {
		return err
	}
	return out.finish(i.write(out, report))
}

func (i *inspection) write(out io.Writer, report *inspect.Report) error {
	var text bytes.Buffer
	if !i.json {
		text.WriteString(report.Text())
	} else if err := json.NewEncoder(&text).Encode(report); err != nil {
		return err
	}
	_, err := text.WriteTo(out)
	return err
}

func (i *inspection) examine(all *inputs) (*inspect.Report, error) {
	in, err := all.open(all.names[0])
	if errors.Is(err, errInterrupted) {
		return nil, i.short(0, 0, "sample")
	} else if err != nil {
		return nil, err
	}
	defer in.close()
	samples := bitpack.Bits{Data: make([]byte, inspect.MaxBits/8)}
	stop := in.showInspectionWait(inspect.MaxBits)
	for bits := bitpack.NewReader(in); err == nil && samples.Len < inspect.MaxBits; {
		var n int
		n, err = bits.Fill(samples.Data, samples.Len, inspect.MaxBits)
		samples.Len += n
	}
	stop()
	in.passOnWarnings()
	width, lanes := in.Layout()
	if err != nil && err != io.EOF {
		return nil, in.explain(err)
	} else if samples.Len < width {
		return nil, i.short(0, 0, "sample", "give a capture that holds some")
	}
	return inspect.Examine(inspect.Capture{
		Samples: samples, Layout: extract.Model{Width: width, Lanes: lanes}, Whole: err == io.EOF,
		Format: in.capture.Format(), Description: in.capture.Description(),
		MayGroup: in.capture.Format() == "packed" && !i.in.width.given,
		Words:    i.inputWords(in.name), NamedWidth: i.in.width.given, Output: freeOutputName(),
	}), nil
}
