package cli

import (
	"fmt"
	"math"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/inspect"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// inputFlags say how to read a capture.
type inputFlags struct {
	from, decompress choice
	width, lowBits   number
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
	cmd.Flags().Var(&f.minEntropy, "min-entropy", "run the SP 800-90B health tests, for X bits a sample")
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

// methodFlags say how to extract.
type methodFlags struct {
	name                                   string
	frame, threads, order, lanes, maxStuck number
	strict                                 bool
}

func (f *methodFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.order, f.lanes = numberFlag(0, 0, extract.MaxStateBits), numberFlag(0, 1, extract.MaxLanes)
	f.frame, f.maxStuck = numberFlag(stream.DefaultFrame, 2, stream.MaxFrame), numberFlag(stream.DefaultStuckLimit, 0, math.MaxInt64)
	f.threads = numberFlag(0, 1, stream.MaxConcurrency)
	flags.Var(&f.order, "order", "each sample may depend on the N before it; times the width, up to 32")
	flags.Var(&f.lanes, "lanes", "the input is N interleaved sources, up to 65536 (default: from the input)")
	flags.StringVarP(&f.name, "method", "m", "prime:5", "method, by `NAME`: prime:P, vonneumann, elias, peres, cascade, dijkstra:P, hoeffding")
	complete(cmd, "method", extract.Names())
	flags.Var(&f.frame, "frame", "samples in a frame, 2 to 64Mi")
	flags.VarP(&f.threads, "threads", "j", "frames to extract at once, up to 1024 (default: the core count)")
	flags.BoolVar(&f.strict, "strict", false, "fail, rather than warn, if the input does not fit the model")
	flags.Var(&f.maxStuck, "stuck-limit", "fail after N flips in a row that give nothing; 0 never does")
}

// options returns those of a stream, but for its method.
func (f *methodFlags) options() []stream.Option {
	threads, check := min(runtime.GOMAXPROCS(0), stream.MaxConcurrency), stream.CheckWarn
	if f.threads.given {
		threads = int(f.threads.value)
	}
	if f.strict {
		check = stream.CheckStrict
	}
	opts := []stream.Option{
		stream.WithFrame(int(f.frame.value)), stream.WithConcurrency(threads), stream.WithCheck(check),
		stream.WithOrder(int(f.order.value)), stream.WithStuckLimit(f.maxStuck.value),
	}
	if f.lanes.given {
		opts = append(opts, stream.WithLanes(int(f.lanes.value)))
	}
	return opts
}

// method returns the method, once it is known that some input could suit the flags.
func (f *methodFlags) method(in *inputFlags) (extract.Method, error) {
	method, err := extract.ByName(f.name)
	if err == nil {
		width := stream.WithWidth(int(max(in.width.value, in.lowBits.value, 1)))
		_, err = stream.NewReader(nil, append(f.options(), stream.WithMethod(method), width)...)
	}
	if err != nil {
		return nil, badModel(err)
	}
	return method, nil
}

// tolerated returns a misfit that is a warning. Under --strict it comes as an error instead.
func (f *methodFlags) tolerated(m *stream.MisfitError) *stream.MisfitError {
	if f.strict {
		return nil
	}
	return m
}

func badModel(err error) error {
	f := asUsage(err)
	switch {
	case strings.Contains(f.text, "frame of"):
		f.hints = []string{"raise --frame, or lower --lanes or the method's block size"}
	case strings.HasPrefix(f.text, "order"):
		f.hints = []string{"lower --order, or narrow the samples: --width 3 holds a die, and --low-bits cuts readings"}
	}
	return f
}

// advise says what to try about a misfit.
func advise(m *stream.MisfitError, in *input) string {
	look := "fairbits inspect"
	if in.name != stdinName {
		look += " " + shellWord(in.name)
	}
	switch width, lanes := in.Layout(); {
	case m.Try != nil:
		return fmt.Sprintf("try %s, or ask: %s", strings.Join(inspect.Flags(*m.Try, extract.Model{Width: width, Lanes: lanes}), " "), look)
	case m.Drift:
		return "try a shorter --frame, or a method that bears drift, such as -m prime:5"
	}
	return "no model is known to cover that; ask: " + look
}

// shellWord quotes a word, if a shell would not take it as it is.
func shellWord(word string) string {
	const safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:=+,@-"
	if word != "" && strings.Trim(word, safe) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
