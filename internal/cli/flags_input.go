package cli

import (
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/source"
)

// inputFlags say how to read a capture.
type inputFlags struct {
	from, decompress choice
	width, lowBits   number
	sides            number
	column           string
	lsb, skipLines   bool
	// The health tests, which inspect does not have.
	minEntropy, falseAlarm positive
}

func (f *inputFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.width, f.lowBits = numberFlag(0, 1, source.MaxWidth), numberFlag(0, 1, source.MaxWidth)
	f.from.add(cmd, "from", "input format", append([]string{"auto"}, source.Formats()...)...)
	flags.BoolVar(&f.lsb, "lsb", false, "packed and hex bytes hold their first flip in the lowest bit")
	flags.StringVar(&f.column, "column", "", "read the table column with this `NAME`, or number from 1")
	flags.Var(&f.lowBits, "low-bits", "keep the lowest N bits of each sample, 1 to 16")
	flags.BoolVar(&f.skipLines, "skip-lines", false, "skip and count lines of text that hold anything but values")
	f.decompress.add(cmd, "decompress", "unwrap compressed input", "auto", "off")
	flags.Var(&f.width, "width", "bits in a sample, 1 to 16 (default: from the input)")
}

func (f *inputFlags) addHealth(cmd *cobra.Command) {
	f.minEntropy.most, f.falseAlarm.most = source.MaxWidth, 0.5
	cmd.Flags().Var(&f.minEntropy, "min-entropy", "run the SP 800-90B health tests, for X bits a sample; hashing relies on X")
	cmd.Flags().Var(&f.falseAlarm, "false-alarm", "false-alarm rate of the health tests (default 2^-40)")
}

func (f *inputFlags) options() ([]source.Option, error) {
	opts := []source.Option{source.WithFormat(f.from.value)}
	add := func(wanted bool, opt source.Option) {
		if wanted {
			opts = append(opts, opt)
		}
	}
	add(f.width.given, source.WithWidth(int(f.width.value)))
	add(f.lowBits.given, source.WithLowBits(int(f.lowBits.value)))
	add(f.column != "", source.WithColumn(f.column))
	add(f.lsb, source.WithLSBFirst())
	add(f.skipLines, source.WithSkipLines())
	add(f.decompress.value == "off", source.WithoutDecompression())
	if f.falseAlarm.value != 0 && f.minEntropy.value == 0 {
		return nil, usageError("--false-alarm sets the rate of the health tests, which are off", "add --min-entropy")
	}
	if err := source.Validate(opts...); err != nil {
		return nil, asUsage(err)
	}
	return opts, nil
}
