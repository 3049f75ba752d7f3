package cli

import (
	"errors"
	"maps"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// methodFlags say how to extract.
type methodFlags struct {
	name                                   string
	frame, threads, order, lanes, maxStuck number
	strict                                 bool
	hashing                                hashingFlags

	hasher *hasher // once resolve has found that the method hashes
}

func (f *methodFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.order, f.lanes = numberFlag(0, 0, extract.MaxStateBits), numberFlag(0, 1, extract.MaxLanes)
	f.frame, f.maxStuck = numberFlag(stream.DefaultFrame, 2, stream.MaxFrame), numberFlag(stream.DefaultStuckLimit, 0, math.MaxInt64)
	f.threads = numberFlag(0, 1, stream.MaxConcurrency)
	flags.Var(&f.order, "order", "each sample may depend on the N before it; times the width, up to 32")
	flags.Var(&f.lanes, "lanes", "the input is N interleaved sources, up to 65536 (default: from the input)")
	flags.StringVarP(&f.name, "method", "m", "prime:5", "method, by `NAME`: prime:P, vonneumann, elias, peres, cascade, dijkstra:P, hoeffding;\n"+
		"or, with --min-entropy and no model: sha256, toeplitz, toeplitz:modified")
	complete(cmd, "method", append(extract.Names(), slices.Sorted(maps.Keys(hashingMethods))...))
	f.hashing.add(flags)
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
	} else if f.hasher != nil {
		check = stream.CheckOff
	}
	opts := []stream.Option{
		stream.WithFrame(int(f.frame.value)), stream.WithConcurrency(threads), stream.WithParallelReads(), stream.WithCheck(check),
		stream.WithOrder(int(f.order.value)), stream.WithStuckLimit(f.maxStuck.value),
	}
	if f.lanes.given {
		opts = append(opts, stream.WithLanes(int(f.lanes.value)))
	}
	return opts
}

// resolve returns the inputs and the method, once it is known that some input could suit the flags.
func (f *methodFlags) resolve(r *run, in *inputFlags, names []string) (all *inputs, method extract.Method, err error) {
	hashes := hashingMethods[f.name] != nil
	if !hashes {
		if method, err = f.exactMethod(in); err != nil {
			return nil, nil, err
		}
	} else if in.minEntropy.value == 0 {
		return nil, nil, usageError(f.name+" must be told how much min-entropy a sample holds",
			"add --min-entropy H; fairbits assess estimates H from the same input, and names the --width that it is for")
	}
	if err := f.hashing.refuseIdle(f.name); err != nil {
		return nil, nil, err
	}
	if all, err = r.newInputs(in, names); err != nil || !hashes {
		return all, method, err
	}
	if f.hasher, err = f.hashing.newHasher(f.name, all); err != nil {
		return nil, nil, err
	}
	return all, f.hasher.latest, nil
}

// fitted returns opts with a method that suits the width of an open input.
func (f *methodFlags) fitted(opts []stream.Option, in *input) ([]stream.Option, error) {
	if f.hasher == nil {
		return opts, nil
	}
	width, _ := in.Layout()
	err := f.hasher.fit(width)
	return append(slices.Clip(opts), stream.WithMethod(f.hasher.latest)), err
}

// precious returns the files that no output may replace.
func (f *methodFlags) precious(all *inputs) []os.FileInfo {
	if f.hasher == nil {
		return all.infos
	}
	return append(slices.Clip(all.infos), f.hasher.seed.info)
}

// yieldHint says how to get more output: by cascade, or by a last resort where that is already in use.
func (f *methodFlags) yieldHint(lastResort string) string {
	switch {
	case f.hasher != nil:
		return f.hasher.lackHint()
	case f.name == "cascade":
		return "give more input, or " + lastResort
	}
	return "give more input, or keep more of it with -m cascade"
}

func (f *methodFlags) exactMethod(in *inputFlags) (extract.Method, error) {
	method, err := extract.ByName(f.name)
	if errors.Is(err, extract.ErrUnknownMethod) {
		return nil, usageError(explain(err).text, "to hash instead, give -m sha256, -m toeplitz or -m toeplitz:modified, with --min-entropy")
	}
	if err == nil {
		width := stream.WithWidth(int(max(in.width.value, in.lowBits.value, 1)))
		_, err = stream.NewReader(nil, append(f.options(), stream.WithMethod(method), width)...)
	}
	if err != nil {
		return nil, badModel(err)
	}
	return method, nil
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
