package cli

import (
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/inspect"
)

// inputFlags say how to read a capture.
type inputFlags struct {
	from, decompress     choice
	width, lowBits       number
	shift, channel       number
	wordBits, sides      number
	step                 positive
	column               string
	lsb, skipLines, diff bool
	// The health tests, which only extract and draw have.
	minEntropy, falseAlarm positive
}

func (f *inputFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.width, f.lowBits = numberFlag(0, 1, source.MaxWidth), numberFlag(0, 1, source.MaxWidth)
	f.wordBits = numberFlag(0, 1, 64)
	f.shift = numberFlag(0, 0, 63)
	f.channel = numberFlag(0, 1, math.MaxInt32)
	f.step.most = 1e100
	f.from.add(cmd, "from", "input format", append([]string{"auto"}, source.Formats()...)...)
	flags.BoolVar(&f.lsb, "lsb", false, "packed and hex bytes hold their first flip in the lowest bit")
	flags.StringVar(&f.column, "column", "", "read the column, key or field with this `NAME`, or number from 1; several as A,B,C")
	flags.Var(&f.wordBits, "word-bits", "each number stands for N flips, 1 to 64")
	flags.Var(&f.step, "step", "count decimals in steps of X (default: from the input)")
	flags.Var(&f.channel, "channel", "keep only channel N of the input, from 1")
	flags.BoolVar(&f.diff, "diff", false, "take the differences of successive values, as for event times")
	flags.Var(&f.shift, "shift", "drop the lowest N bits of each sample, before --low-bits")
	flags.Var(&f.lowBits, "low-bits", "keep the lowest N bits of each sample, 1 to 16")
	flags.BoolVar(&f.skipLines, "skip-lines", false, "skip and count lines of text that hold anything but values")
	f.decompress.add(cmd, "decompress", "unwrap compressed input", "auto", "off")
	flags.Var(&f.width, "width", "bits in a sample, 1 to 16 (default: from the input)")
}

func (f *inputFlags) addSides(cmd *cobra.Command) {
	f.sides = numberFlag(0, 2, 1<<source.MaxWidth-1)
	cmd.Flags().Var(&f.sides, "sides", "rolls that are typed must be from 1 to N")
}

func (f *inputFlags) addHealth(cmd *cobra.Command) {
	f.minEntropy.most, f.falseAlarm.most = source.MaxWidth, 0.5
	cmd.Flags().Var(&f.minEntropy, "min-entropy", "run the SP 800-90B health tests, for X bits a sample; hashing relies on X")
	cmd.Flags().Var(&f.falseAlarm, "false-alarm", "false-alarm rate of the health tests (default 2^-40)")
}

// format returns the format that --from names, or "" if it is to be detected.
func (f *inputFlags) format() string {
	if f.from.value == "auto" {
		return ""
	}
	return f.from.value
}

// namesRawBinary reports whether --from names packed flips, or binary samples such as u16le.
func (f *inputFlags) namesRawBinary() bool {
	return f.from.value == "packed" || strings.HasPrefix(f.from.value, "u")
}

// health returns what the health tests hold the input to, or nil if they are off.
func (f *inputFlags) health() *source.Health {
	if f.minEntropy.value == 0 {
		return nil
	}
	return &source.Health{MinEntropy: f.minEntropy.value, FalseAlarm: f.falseAlarm.value}
}

// options returns the flags as options of package source, unless they contradict each other.
func (f *inputFlags) options() ([]source.Option, error) {
	if f.falseAlarm.value != 0 && f.minEntropy.value == 0 {
		return nil, ui.Usage("--false-alarm sets the rate of the health tests, which are off", "add --min-entropy")
	}
	opts := []source.Option{source.WithFormat(f.from.value)}
	if f.width.given {
		opts = append(opts, source.WithWidth(int(f.width.value)))
	}
	opts = append(opts, f.refinements()...)
	if err := source.Validate(opts...); err != nil {
		return nil, ui.AsUsage(err)
	}
	return opts, nil
}

// refinements returns the options that ask for more than plain values of some format and width.
func (f *inputFlags) refinements() (opts []source.Option) {
	add := func(wanted bool, opt source.Option) {
		if wanted {
			opts = append(opts, opt)
		}
	}
	add(f.lowBits.given, source.WithLowBits(int(f.lowBits.value)))
	add(f.column != "", source.WithColumn(f.column))
	add(f.wordBits.given, source.WithWordBits(int(f.wordBits.value)))
	add(f.step.value != 0, source.WithStep(f.step.value))
	add(f.channel.given, source.WithChannel(int(f.channel.value)))
	add(f.diff, source.WithDiff())
	add(f.shift.given, source.WithShift(int(f.shift.value)))
	add(f.lsb, source.WithLSBFirst())
	add(f.skipLines, source.WithSkipLines())
	add(f.decompress.value == "off", source.WithoutDecompression())
	return opts
}

// reading returns the input flags that a search for a route may narrow.
func (f *inputFlags) reading() inspect.Reading {
	return inspect.Reading{
		Format: f.format(), LSBFirst: f.lsb, Width: int(f.width.value),
		Channel: int(f.channel.value), Shift: int(f.shift.value), LowBits: int(f.lowBits.value),
	}
}
