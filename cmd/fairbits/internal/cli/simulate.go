package cli

import (
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/source"
)

type simulation struct {
	*run
	bias, correlation float64
	seed              string
	out               byteFlags
}

func (r *run) simulateCommand() *cobra.Command {
	s := &simulation{run: r}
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
	flags.Float64Var(&s.bias, "bias", 0.3, "the chance `A` of a head, 0 to 1")
	flags.Float64Var(&s.correlation, "correlation", 0, "the correlation `R` of neighbouring flips, up to 1")
	flags.StringVar(&s.seed, "seed", "1", "the seed `S`, 0 to 2^64 - 1")
	s.out.add(cmd)
	flags.BoolVarP(&r.report.quiet, "quiet", "q", false, "show no progress bar")
	return cmd
}

func (s *simulation) simulate([]string) error {
	seed, err := parseUint64("the seed", s.seed, 0)
	if err != nil {
		return err
	}
	flips, err := source.NewSimulator(s.bias, s.correlation, seed)
	if err != nil {
		return usageError(explain(err).text, "try --bias 0.3 --correlation 0.2")
	}
	out, err := s.openOutput(s.out.outputFlags, nil, s.out.to.value == "raw")
	if err != nil {
		return err
	}
	if out.temporary != "" && !s.out.limit.given {
		return out.finish(usageError("the flips never end, and would fill the disk", "add a size, such as -n 1MiB"))
	}
	encoder, chunk := s.out.newEncoder(out), make([]byte, chunkBytes)
	if out.temporary != "" {
		s.report.showProgress("writing", &encoder.count, s.out.limit.value)
	}
	for err == nil && encoder.room(1) > 0 && !s.interrupt.happened() {
		var n int
		if n, err = flips.Read(chunk[:encoder.room(len(chunk))]); err == nil {
			err = encoder.put(chunk[:n])
		}
	}
	if made := encoder.count.Load(); err == nil && made < s.out.limit.value {
		err = s.short(made, s.out.limit.value, "byte")
	}
	return out.finish(encoder.end(err))
}
