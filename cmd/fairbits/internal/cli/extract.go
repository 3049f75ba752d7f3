package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream"
)

// An extraction is a run of the extract command.
type extraction struct {
	*job
	out     *byteFlags
	joiner  bitpack.Joiner // of the fair bits of all inputs
	encoder *output.Encoder
}

type extractFlags struct {
	in     inputFlags
	method methodFlags
	out    byteFlags
}

func extractCommand(r *run) *cobra.Command {
	f := new(extractFlags)
	cmd := &cobra.Command{
		Use:   "extract [FILE...]",
		Short: "Write exactly uniform bytes",
		Long: `Write exactly uniform bytes made from the flips in each FILE, or in standard input.
With --auto, the start of the input is inspected, and the flags that suit it are chosen.

Each file starts a frame. The input is checked against the model, the output is
tested, and a misfit warns. In a pipeline, give --check stop, which makes it an error.
Ctrl-C ends a device or a pipe, and keeps the output so far.
With - as FILE at a terminal, you are prompted for rolls or flips.

Where no model fits, -m sha256 or -m toeplitz hashes the input instead. That needs
--min-entropy, which fairbits assess estimates, and its output is not exact.`,
		Example: `  fairbits extract --auto capture.txt -o fair.bin
  fairbits extract --from packed --order 8 -m cascade /dev/ttyUSB0 -n 32 --to hex`,
		RunE: r.action(func(names []string) error { return runExtract(r, f, names) }),
	}
	f.in.add(cmd)
	f.in.addSides(cmd)
	f.method.add(cmd)
	f.in.addHealth(cmd)
	f.out.add(cmd)
	addSummaryFlags(cmd, r.report)
	return cmd
}

func runExtract(r *run, f *extractFlags, names []string) error {
	j, err := newJob(r, &f.in, &f.method, names)
	if err != nil {
		return err
	}
	out, err := r.openOutput(f.out.request(j.protectedFiles()))
	if err != nil {
		return err
	}
	if err := j.followBestRoute(); err != nil {
		return out.Finish(err)
	}
	j.streamOptions = append(j.streamOptions, stream.WithMethod(j.method))
	j.start()
	x := &extraction{job: j, out: &f.out, encoder: f.out.newEncoder(out)}
	if j.typist == nil {
		err = x.fromFiles()
	} else {
		err = x.fromTypist(out)
	}
	if errors.Is(err, device.ErrInterrupted) {
		err = nil
	}
	made := x.encoder.Count.Load()
	if err == nil && made < x.leastBytes() {
		err = j.shortfall(made, f.out.limit.value, "byte", j.yieldHint("ask for less"))
	}
	j.summary.BytesOut = &made
	j.finish(8 * made) // blocks that were hashed ahead and never written do no harm
	return out.Finish(x.encoder.End(err))
}

// leastBytes returns the output without which the run has failed.
func (x *extraction) leastBytes() int64 { return max(x.out.limit.value, 1) }

// fromFiles extracts from each file in turn, until there is enough.
func (x *extraction) fromFiles() error {
	if x.out.limit.given {
		x.report.ShowBytes("writing", &x.encoder.Count, x.out.limit.value)
	} else {
		x.showReading()
	}
	return x.eachFile(func(in *input) (bool, error) {
		err := x.extractFrom(in)
		return x.encoder.IsFull(), err
	})
}

// fromTypist extracts from one typed batch after another, until there is enough or the user gives up.
func (x *extraction) fromTypist(out *output.Output) error {
	if x.out.limit.given || out.IsTerminal() {
		out.Hold()
	}
	x.streamOptions = x.typist.announce(forecast.Job{Options: x.streamOptions}, 8*float64(x.out.limit.value))
	for {
		in, err := x.typist.open()
		if err != nil {
			return err
		}
		if err := x.extractFrom(in); err != nil {
			return err
		}
		lackingBits := 8*float64(x.leastBytes()-x.encoder.Count.Load()) - float64(x.joiner.Pending())
		if lackingBits <= 0 || !x.typist.askForMore(x.summary.BitsOut, lackingBits) {
			return nil
		}
	}
}

// extractFrom writes the fair bits of an input until it ends or there is enough, and closes it.
func (x *extraction) extractFrom(in *input) error {
	defer in.close()
	flips, opts, err := x.streamOf(in)
	if err != nil {
		return err
	}
	fair, err := stream.NewReader(flips, opts...)
	if err != nil {
		return ui.AsUsage(err)
	}
	defer x.record(in, fair)
	check := x.newCheck(in, fair)
	defer check.end()
	if err := check.checkNamedOnce(); err != nil {
		return err
	}
	stop := x.showWait(in, opts)
	defer stop()
	return x.copyFairBits(fair, check)
}

func (x *extraction) copyFairBits(fair *stream.Reader, check *check) error {
	var writeErr error
	put := func(bits bitpack.Bits) (done bool) {
		writeErr = x.encoder.Put(x.joiner.Join(bits))
		return writeErr != nil || x.encoder.IsFull()
	}
	_, err := fair.WriteTo(writerFunc(func(p []byte) (int, error) {
		check.passOnWarnings()
		if put(bitpack.FromBytes(p)) {
			return 0, errEnough
		}
		return len(p), nil
	}))
	check.passOnWarnings()
	if err == errEnough {
		return writeErr
	}
	// The last 1 to 7 bits may complete a byte, also where an error follows them.
	last := make([]byte, 1)
	n, _ := fair.ReadBits(last)
	if put(bitpack.Bits{Data: last, Len: n}) {
		return writeErr
	}
	return check.explain(err)
}

// errEnough stops a stream whose output is complete, or cannot be written.
var errEnough = errors.New("enough")

type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
