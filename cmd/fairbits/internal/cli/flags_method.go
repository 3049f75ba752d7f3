package cli

import (
	"errors"
	"maps"
	"math"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// methodFlags say how to extract.
type methodFlags struct {
	name                                   string
	frame, threads, order, lanes, maxStuck number
	auto                                   autoFlags
	check                                  checkFlags
	hashing                                hashingFlags
}

func (f *methodFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.order, f.lanes = numberFlag(0, 0, extract.MaxStateBits), numberFlag(0, 1, extract.MaxLanes)
	f.frame, f.maxStuck = numberFlag(stream.DefaultFrame, 2, stream.MaxFrame), numberFlag(stream.DefaultStuckLimit, 0, math.MaxInt64)
	f.threads = numberFlag(0, 1, stream.MaxConcurrency)
	f.auto.add(flags)
	flags.Var(&f.order, "order", "each sample may depend on the N before it; times the width, up to 32")
	flags.Var(&f.lanes, "lanes", "the input is N interleaved sources, up to 65536 (default: from the input)")
	flags.StringVarP(&f.name, "method", "m", "prime:5", "method, by `NAME`: prime:P, vonneumann, elias, peres, cascade, dijkstra:P, hoeffding;\n"+
		"or, with --min-entropy and no model: sha256, toeplitz, toeplitz:modified")
	complete(cmd, "method", append(extract.Names(), slices.Sorted(maps.Keys(hashingMethods))...))
	f.hashing.add(flags)
	flags.Var(&f.frame, "frame", "samples in a frame, 2 to 64Mi")
	flags.VarP(&f.threads, "threads", "j", "frames to extract at once, up to 1024 (default: the core count)")
	f.check.add(cmd)
	flags.Var(&f.maxStuck, "stuck-limit", "fail after N flips in a row that give nothing; 0 never does")
}

// options returns the flags as options of package stream, but for the method.
func (f *methodFlags) options() []stream.Option {
	threads := min(runtime.GOMAXPROCS(0), stream.MaxConcurrency)
	if f.threads.given {
		threads = int(f.threads.value)
	}
	opts := []stream.Option{
		stream.WithFrame(int(f.frame.value)), stream.WithConcurrency(threads), stream.WithParallelReads(), stream.WithCheck(f.check.mode()),
		stream.WithOrder(int(f.order.value)), stream.WithStuckLimit(f.maxStuck.value),
	}
	if f.lanes.given {
		opts = append(opts, stream.WithLanes(int(f.lanes.value)))
	}
	return opts
}

func (f *methodFlags) hashes() bool { return hashingMethods[f.name] != nil }

// layoutOf returns the layout of an input, with the lanes that a flag may set.
func (f *methodFlags) layoutOf(in bitpack.Layouter) (width, lanes int) {
	width, lanes = in.Layout()
	if f.lanes.given {
		lanes = int(f.lanes.value)
	}
	return width, lanes
}

// waitsForFrames reports whether an exact method gives output only at the end of each frame.
func (f *methodFlags) waitsForFrames(method extract.Method, width, lanes int) bool {
	_, isLocal := method.NewExtractor().(extract.LocalExtractor)
	hasModel := width > 1 || lanes > 1 || f.order.value > 0
	return f.check.stops() || hasModel || !isLocal
}

// requireMinEntropy refuses to hash without a claim about the input.
func (f *methodFlags) requireMinEntropy(in *inputFlags) error {
	if in.minEntropy.value != 0 {
		return nil
	}
	return ui.Usage(f.name+" must be told how much min-entropy a sample holds",
		"add --min-entropy H; fairbits assess estimates H from the same input, and names the --width that it is for")
}

// exactMethod returns the method that is named, unless no input could suit it with these flags.
func (f *methodFlags) exactMethod(in *inputFlags) (extract.Method, error) {
	method, err := extract.ByName(f.name)
	if errors.Is(err, extract.ErrUnknownMethod) {
		return nil, ui.Usage(ui.ErrorText(err), "to hash instead, give -m sha256, -m toeplitz or -m toeplitz:modified, with --min-entropy")
	} else if err != nil {
		return nil, ui.AsUsage(err)
	}
	width := int(max(in.width.value, in.lowBits.value, 1))
	opts := append(f.options(), stream.WithMethod(method), stream.WithWidth(width))
	if _, err := stream.NewReader(nil, opts...); err != nil {
		return nil, ui.AsUsage(err)
	}
	return method, nil
}
