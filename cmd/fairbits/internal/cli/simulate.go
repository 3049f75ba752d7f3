package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source"
)

// A simulation is a run of the simulate command.
type simulation struct {
	*run
	bias, correlation decimal
	seed              string
	out               byteFlags
}

func simulateCommand(r *run) *cobra.Command {
	s := &simulation{run: r, bias: 0.3}
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Write seeded biased flips, for trying things out",
		Long: `Write packed flips from a seeded generator, without end unless -n is given.

The same flags always give the same flips, so they hold no entropy.`,
		Example: "  fairbits simulate --bias 0.3 -n 1MiB | fairbits extract -m cascade -o fair.bin",
		Args:    cobra.NoArgs,
		RunE:    r.action(s.simulate),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&s.bias, "bias", "the chance `A` of a head, 0 to 1")
	flags.Var(&s.correlation, "correlation", "the correlation `R` of neighbouring flips, up to 1")
	flags.StringVar(&s.seed, "seed", "1", "the seed `S`, 0 to 2^64 - 1")
	s.out.add(cmd)
	flags.BoolVarP(&r.report.Quiet, "quiet", "q", false, "show no progress bar")
	return cmd
}

func (s *simulation) simulate([]string) error {
	seed, err := parseUint64("the seed", s.seed, 0)
	if err != nil {
		return err
	}
	flips, err := source.NewSimulator(float64(s.bias), float64(s.correlation), seed)
	if err != nil {
		return ui.Usage(ui.ErrorText(err), "try --bias 0.3 --correlation 0.2")
	}
	out, err := s.openOutput(s.out.request(nil))
	if err != nil {
		return err
	}
	if out.IsFile() && !s.out.limit.given {
		return out.Finish(ui.Usage("the flips never end, and would fill the disk", "add a size, such as -n 1MiB"))
	}
	encoder := s.out.newEncoder(out)
	if out.IsFile() {
		s.report.ShowBytes("writing", &encoder.Count, s.out.limit.value)
	}
	return out.Finish(encoder.End(s.copyFlips(encoder, flips)))
}

// copyFlips writes flips until there are enough, or a signal comes.
func (s *simulation) copyFlips(encoder *output.Encoder, flips io.Reader) error {
	chunk := make([]byte, output.ChunkBytes)
	for !encoder.IsFull() && !s.interrupt.Happened() {
		n, err := flips.Read(chunk[:encoder.Room(len(chunk))])
		if err != nil {
			return err
		}
		if err := encoder.Put(chunk[:n]); err != nil {
			return err
		}
	}
	if made := encoder.Count.Load(); made < s.out.limit.value {
		return s.shortfall(made, s.out.limit.value, "byte")
	}
	return nil
}
