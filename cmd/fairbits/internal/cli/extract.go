package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream"
)

type extraction struct {
	*run
	in     inputFlags
	method methodFlags
	out    byteFlags

	encoder *encoder
	summary *summary
	seam    seam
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
	x.encoder, x.summary = x.out.newEncoder(out), newSummary(method.Name())
	switch {
	case all.keyboard != nil: // a bar would be drawn over the prompt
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
	flips, err := all.forStream(in)
	if err != nil {
		return err
	}
	fair, err := stream.NewReader(flips, opts...)
	if err != nil {
		return badModel(err)
	}
	defer x.summary.add(in, fair)
	check := all.newCheck(in, fair, x.method.strict || x.method.hasher != nil) // hashing takes no file twice
	defer check.end()
	if err := check.refuseSecondReading(); err != nil {
		return err
	}
	defer x.method.showFrameWait(in, opts)()

	var writeErr error
	_, err = fair.WriteTo(writerFunc(func(p []byte) (int, error) {
		check.passOnDoubts()
		if writeErr = x.encoder.put(x.seam.join(p, 8*len(p))); writeErr != nil || x.encoder.room(1) == 0 {
			return 0, errEnough
		}
		return len(p), nil
	}))
	if check.passOnDoubts(); err == errEnough {
		return writeErr
	}
	// The last 1 to 7 bits may complete a byte, also where an error follows them.
	var last [1]byte
	n, _ := fair.ReadBits(last[:])
	if writeErr = x.encoder.put(x.seam.join(last[:], n)); writeErr != nil || x.encoder.room(1) == 0 {
		return writeErr
	}
	return check.explain(err)
}

// errEnough stops a stream whose output is complete, or cannot be written.
var errEnough = errors.New("enough")

type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// A seam joins the fair bits of one file to those that the last one left over.
type seam struct {
	bits  kernel.Buffer
	given int // those of them that join has returned
}

// held returns the number of bits that make no whole byte yet.
func (s *seam) held() int { return s.bits.Len() - s.given }

// join takes the first n bits of p, and returns the bytes that are then whole.
func (s *seam) join(p []byte, n int) []byte {
	if s.held() == 0 && n%8 == 0 {
		return p[:n/8]
	}
	s.bits.Discard(s.given)
	s.bits.Append(p, 0, n)
	s.given = s.bits.Len() &^ 7
	return s.bits.Bytes()[:s.given/8]
}
