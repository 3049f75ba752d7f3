package cli

import (
	"math"
	"runtime"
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
