package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// The forms in which samples are written.
const asLines, asBytes = "lines", "u8"

// A decoding is a run of the decode command.
type decoding struct {
	*run
	in  inputFlags
	to  choice
	out outputFlags

	samples, heads int64
}

func decodeCommand(r *run) *cobra.Command {
	d := &decoding{run: r}
	cmd := &cobra.Command{
		Use:   "decode [FILE]",
		Short: "Write the samples of a capture, as they are read",
		Long: `Write the samples of a capture just as the other commands read them, one a line.
With --to u8 each takes one byte, as NIST's SP 800-90B tool expects. Nothing is
extracted or tested, so the output is as biased as the input.`,
		Example: `  fairbits decode capture.csv --column roll | head
  fairbits decode capture.wav --low-bits 8 --to u8 -o samples.bin`,
		Args: r.oneInput,
		RunE: r.action(d.decode),
	}
	d.in.add(cmd)
	d.to.add(cmd, "to", "output form", asLines, asBytes)
	d.out.add(cmd)
	cmd.Flags().BoolVarP(&r.report.Quiet, "quiet", "q", false, "print only errors and warnings")
	return cmd
}

func (d *decoding) decode(args []string) error {
	all, err := newInputs(d.run, &d.in, args)
	if err != nil {
		return err
	}
	request := d.out.request(all.infos)
	request.Binary = d.to.value == asBytes
	out, err := d.openOutput(request)
	if err != nil {
		return err
	}
	return out.Finish(d.decodeTo(out, all))
}

func (d *decoding) decodeTo(out io.Writer, all *inputs) error {
	in, err := all.open(all.names[0])
	if errors.Is(err, device.ErrInterrupted) {
		return all.shortfall(0, 0, "sample")
	} else if err != nil {
		return err
	}
	defer in.close()
	in.needsItsEnd = !in.isLive()
	width, _ := in.Layout()
	if d.to.value == asBytes && width > 8 {
		return ui.Usage(fmt.Sprintf("the samples have %d bits, which do not fit a byte", width), "keep 8 of them with --low-bits 8, or leave out --to")
	}
	meter := d.report.ShowBytes("reading", &all.count, all.size())
	err = d.copySamples(out, in, width)
	meter.Stop()
	in.passOnWarnings()
	switch {
	case errors.Is(err, device.ErrInterrupted):
		return ui.Failed("interrupted before the end of "+in.displayName(), "run it again")
	case err != nil:
		return err
	case d.samples == 0:
		return all.noSamples()
	}
	d.report.Remark(render.InputSummary{
		DisplayName: in.displayName(), Description: in.Description(), Width: width,
		Samples: d.samples, Heads: d.heads, SkippedLines: in.capture.SkippedLines(),
	}.Line())
	return nil
}

// copySamples writes each sample as soon as it is whole.
func (d *decoding) copySamples(out io.Writer, in *input, width int) error {
	src, held := bitpack.NewReader(in), bitpack.Bits{Data: make([]byte, output.ChunkBytes/8)}
	room := len(held.Data) / width * width * 8 // which ends with a whole sample and a whole byte
	var text []byte
	for next := 0; ; {
		if next == held.Len && next%8 == 0 {
			next, held.Len = 0, 0
		}
		n, err := src.Fill(held.Data, held.Len, room)
		held.Len += n
		for text = text[:0]; next+width <= held.Len; next += width {
			text = d.appendSample(text, held.Uint(next, width))
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return in.explain(err)
		}
	}
}

func (d *decoding) appendSample(text []byte, sample uint64) []byte {
	d.samples++
	d.heads += int64(sample & 1)
	if d.to.value == asBytes {
		return append(text, byte(sample))
	}
	return append(strconv.AppendUint(text, sample, 10), '\n')
}
