package stream

import (
	"errors"
	"fmt"

	"github.com/fairbits/fairbits/extract"
)

// Defaults and limits of the options.
const (
	DefaultFrame      = 1 << 19
	MaxFrame          = 1 << 26
	DefaultStuckLimit = 1 << 26
	MaxConcurrency    = 1024
)

// An Option configures a [Reader], a [Writer] or a [Drawer].
type Option func(*options) error

type options struct {
	method      extract.Method
	model       extract.Model // a zero width or lanes is left to the source
	frame       int
	concurrency int
	stuckLimit  int64
	check       CheckMode
	history     *History
	recycle     bool

	// hashing is set for a hashing method. Its check takes checkedBlocks as one frame.
	hashing       *extract.Hashing
	checkedBlocks int

	scarce, parallelReads bool
}

func inRange(what string, n, least, most int) error {
	if n < least || n > most {
		return fmt.Errorf("stream: %s %d is not from %d to %d", what, n, least, most)
	}
	return nil
}

// WithMethod sets the method. The default is prime:5.
//
// A result of [extract.Modelled] is the same as its method with [WithWidth],
// [WithOrder] and [WithLanes]. That takes the result itself: a type of your own
// around it hides the model, so give Modelled your type instead.
//
// An [extract.Hash] gives output that is close to uniform, not exact. It must be
// made for the source's width. It takes no [WithOrder] or [WithLanes], and never
// finds a source stuck: that is for the health tests. [WithCheck] holds the source
// to its min-entropy. It takes [WithFrame] only under a check that withholds
// output, for how many samples are held until they have passed.
func WithMethod(method extract.Method) Option {
	return func(o *options) error {
		if method == nil {
			return errors.New("stream: the method is nil")
		}
		o.method = method
		return nil
	}
}

// WithFrame sets the number of samples in a frame, from 2 to [MaxFrame]. Each
// frame is extracted alone, so this changes the output. Shorter frames yield a
// little less, come out sooner, and let the bias drift more.
func WithFrame(samples int) Option {
	return func(o *options) error {
		o.frame = samples
		return inRange("frame", samples, 2, MaxFrame)
	}
}

// WithConcurrency lets up to n frames be extracted at once, from 1, the default,
// to [MaxConcurrency]. The output is the same.
//
// Above 1, goroutines read a bounded way ahead, so the source may be read, one
// call at a time, after a call of the Reader has returned. They end by
// themselves once they are that far ahead or the input ends, so there is nothing
// to close; only a read that the source never answers holds one. [Reader.Pause]
// waits until the source is left alone.
//
// Fewer threads are used if their frames would take over 1 GiB together. A frame
// takes up to 6 times its own size, and under a model up to 12 + 9/8 × order times.
// The check adds 3 times and up to 10 MiB, or 90 MiB under a model with many states.
func WithConcurrency(n int) Option {
	return func(o *options) error {
		o.concurrency = n
		return inRange("concurrency", n, 1, MaxConcurrency)
	}
}

// WithParallelReads lets the threads of [WithConcurrency] each read their own
// frames, where they would otherwise take turns at the source. That needs a source
// that is also an [io.ReaderAt] and an [io.Seeker], with the same bytes by either
// way: a regular file, or an [io.SectionReader] on any ReaderAt. Other sources,
// pipes among them, are read as without this option.
//
// The output is the same, also from a file that grows or shrinks meanwhile.
// Reading starts at the source's position, and moves that past the frames read.
func WithParallelReads() Option {
	return func(o *options) error {
		o.parallelReads = true
		return nil
	}
}

// WithScarceFlips takes no more from the source than the output needs, where a
// [Reader] or [Drawer] would otherwise ask for 64 KiB at a time. The output is the
// same, and comes more slowly, from one thread. A [Writer] ignores this option.
//
// Draws by A3 and the exact local methods, such as the default, stop within a
// byte of the last flip that they need. Other methods, any model, [CheckStop] and
// [CheckStrict] stop at the end of a frame, so give those a short one with [WithFrame].
// The check sees only what was taken, and few flips show only gross faults.
//
// A source with a buffer of its own, as in package source, still reads ahead.
func WithScarceFlips() Option {
	return func(o *options) error {
		o.scarce = true
		return nil
	}
}

// WithStuckLimit sets how many flips in a row may give nothing before the source
// counts as stuck; 0 means no limit. The default is [DefaultStuckLimit]. Where
// there are frames, they are counted whole.
//
// Unless there is no limit, a check that withholds output also reports a shorter
// input as stuck if it ends in a long standstill, in which no sample changes.
func WithStuckLimit(flips int64) Option {
	return func(o *options) error {
		if flips < 0 {
			return fmt.Errorf("stream: stuck limit %d is negative; 0 turns it off", flips)
		}
		o.stuckLimit = flips
		return nil
	}
}

// WithWidth sets the bits in a sample, from 1 to [extract.MaxWidth].
//
// The default is 1, unless the source has a method Layout() (width, lanes int),
// as those of package source do.
func WithWidth(bits int) Option {
	return func(o *options) error {
		o.model.Width = bits
		return inRange("width", bits, 1, extract.MaxWidth)
	}
}

// WithOrder lets each sample depend on the k before it in its lane. The default
// is 0, and k times the width is at most [extract.MaxStateBits].
func WithOrder(k int) Option {
	return func(o *options) error {
		o.model.Order = k
		return inRange("order", k, 0, extract.MaxStateBits)
	}
}

// WithLanes treats the samples as n interleaved sources, up to
// [extract.MaxLanes]. The default is found as for [WithWidth].
func WithLanes(n int) Option {
	return func(o *options) error {
		o.model.Lanes = n
		return inRange("lane count", n, 1, extract.MaxLanes)
	}
}

// WithCheck checks the input against the model, and tests the output.
//
// Every frame gets quick tests for correlation at lags up to 8, for stretches
// that came before, and for line-end bytes that a text mode put in or took out.
// Its output is tested for its share of ones, short patterns and repeats.
// The full test also covers longer lags, bias that depends on position and, if
// the method spans a frame, as all do under a model, drift. It runs on the first
// frame, on a sample of later ones and where the quick tests see something odd; under
// [CheckStrict] it runs on all. The first frame also meets predictors that find
// tones, stale or pasted samples, shuffled cards, shift registers and CRCs.
//
// For a hashing method, the repeats, the output and the predictors are checked
// against its min-entropy.
//
// A source that fits raises an alarm in under one stream in 10^9, whatever its
// length and bias. A pass proves nothing.
func WithCheck(mode CheckMode) Option {
	return func(o *options) error {
		o.check = mode
		return inRange("check mode", int(mode), int(CheckOff), int(CheckStop))
	}
}

// WithHistory makes [WithCheck] compare the input with all that h has seen, and
// add to it. Each new or reset [Reader], [Writer] or [Drawer] is the next source, after
// which the one before must not be read any more. The bound on false alarms then
// holds for all of them together.
//
// Without WithCheck it does nothing: h neither sees the input nor finds a repeat.
func WithHistory(h *History) Option {
	return func(o *options) error {
		if h == nil {
			return errors.New("stream: the history is nil")
		}
		o.history = h
		return nil
	}
}

// WithRecycling makes a [Drawer] draw from a method's fair bits instead of by
// A3. A [Reader] or [Writer] ignores it.
func WithRecycling() Option {
	return func(o *options) error {
		o.recycle = true
		return nil
	}
}
