package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/stream"
)

// chunkBytes is the most that is written at once.
const chunkBytes = 256 << 10

type extraction struct {
	*run
	in     inputFlags
	method methodFlags
	out    byteFlags

	encoder *encoder
	summary *summary
	// The bits that make no whole byte yet stand first in chunk, also between files.
	chunk []byte
	held  int
}

func (r *run) extractCommand() *cobra.Command {
	x := &extraction{run: r}
	cmd := &cobra.Command{
		Use:   "extract [FILE...]",
		Short: "Write exactly uniform bytes",
		Long: `Write exactly uniform bytes made from the flips in each FILE, or in standard input.

Each file starts a frame. The input is checked against the model, and a misfit
draws a warning. Ctrl-C ends the input and keeps the output so far.
With - as FILE at a terminal, you are prompted for rolls or flips.

Where no model fits, -m sha256 or -m toeplitz hashes the input instead. That needs
--min-entropy, which fairbits assess estimates, and its output is not exact.`,
		Example: `  fairbits extract capture.txt -o fair.bin
  fairbits extract --from packed --order 8 -m cascade /dev/ttyUSB0 -n 32 --to hex`,
		RunE: r.action(x.extract),
	}
	x.in.add(cmd)
	x.in.addSides(cmd.Flags())
	x.method.add(cmd)
	x.in.addHealth(cmd)
	x.out.add(cmd)
	r.report.addFlags(cmd.Flags())
	return cmd
}

func (x *extraction) extract(names []string) error {
	all, method, err := x.method.resolve(x.run, &x.in, names)
	if err != nil {
		return err
	}
	out, err := x.openOutput(x.out.outputFlags, x.method.precious(all), x.out.to.value == "raw")
	if err != nil {
		return err
	}
	x.encoder, x.summary, x.chunk = x.out.newEncoder(out), newSummary(method.Name()), make([]byte, chunkBytes)
	switch {
	case out.terminal || all.keyboard != nil: // a bar would be drawn over the output or the prompt
	case x.out.limit.given:
		x.report.showProgress("writing", &x.encoder.count, x.out.limit.value)
	default:
		x.report.showProgress("reading", &all.count, all.size())
	}

	opts := append(x.method.options(), stream.WithMethod(method), stream.WithHistory(new(stream.History)))
	opts = x.prepareTyping(all.keyboard, out, opts)
	for _, name := range all.names {
		if err != nil || x.encoder.room(1) == 0 {
			break
		}
		err = x.extractFile(all, name, opts)
	}
	for err == nil && x.lackingBits() > 0 && all.keyboard.askForMore(x.summary.BitsOut, x.lackingBits()) {
		err = x.extractFile(all, all.names[0], opts)
	}
	made := x.encoder.count.Load()
	if errors.Is(err, errInterrupted) {
		err = nil
	}
	if err == nil && made < max(x.out.limit.value, 1) {
		err = x.short(made, x.out.limit.value, "byte", x.method.yieldHint("ask for less"))
	}
	x.summary.BytesOut, x.summary.Interrupted, x.report.summary = &made, x.interrupt.happened(), x.summary
	x.method.hasher.stateGuarantee(x.summary, &x.report)
	return out.finish(x.encoder.end(err))
}

func (x *extraction) extractFile(all *inputs, name string, opts []stream.Option) error {
	in, err := all.open(name)
	if err != nil {
		return err
	}
	defer in.close()
	if opts, err = x.method.fitted(opts, in); err != nil {
		return err
	}
	fair, err := stream.NewReader(in, opts...)
	if err != nil {
		return badModel(err)
	}
	defer x.summary.add(in, fair)
	check := all.newCheck(in, fair, x.method.strict)
	defer check.end()
	if err := check.refuseSecondReading(); err != nil {
		return err
	}
	for bits := bitpack.NewReader(fair); x.encoder.room(1) > 0; {
		n, err := bits.Fill(x.chunk, x.held, 8*len(x.chunk))
		check.passOnDoubts()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return check.explain(err)
		}
		x.held += n
		if err := x.encoder.put(x.chunk[:x.held/8]); err != nil {
			return err
		}
		if x.held%8 != 0 {
			x.chunk[0] = x.chunk[x.held/8]
		}
		x.held %= 8
	}
	return nil
}
