package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// inputs are the captures of a run, known to exist and not yet opened.
type inputs struct {
	*run
	flags   *inputFlags
	options []source.Option
	names   []string
	infos   []os.FileInfo
	count   atomic.Int64 // bytes read so far

	checked []string // the names of those that the check has begun on

	keyboard *keyboard // nil unless the input is typed
}

func (r *run) newInputs(flags *inputFlags, names []string) (*inputs, error) {
	opts, err := flags.options()
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		if names = []string{stdinName}; isTerminal(os.Stdin) {
			return nil, usageError("no input was named, and standard input is a terminal",
				"name a FILE or a device, or give - to type the flips and end them with Ctrl-D")
		}
	}
	all := &inputs{run: r, flags: flags, options: opts, names: names}
	for _, name := range names {
		info, err := statInput(name)
		if err != nil {
			return nil, err
		}
		all.infos = append(all.infos, info)
	}
	all.keyboard, err = all.newKeyboard()
	return all, err
}

// size returns the bytes of all the inputs, or -1 if that is not known.
func (all *inputs) size() (total int64) {
	for _, info := range all.infos {
		if !info.Mode().IsRegular() {
			return -1
		}
		total += info.Size()
	}
	return total
}

// An input is one open capture, as packed flips that end at an interrupt.
type input struct {
	*device
	name     string
	capture  *source.Reader
	flips    bitpack.BitReader // the capture, behind the health tests if they are on
	report   *reporter
	warned   int // of the capture's warnings
	typed    bool
	narrowed bool // by --low-bits or --shift
	flow     flow
}

func (all *inputs) open(name string) (*input, error) {
	d, err := openDevice(name, all.interrupt, &all.count)
	if err != nil {
		return nil, err
	}
	in := &input{device: d, name: name, report: &all.report, typed: all.keyboard != nil, narrowed: all.flags.lowBits.given || all.flags.shift.given}
	all.noteSilence(in)
	src, opts, err := all.capture(d)
	if err != nil {
		d.close()
		return nil, in.explain(err)
	}
	if all.flags.from.value == "auto" && d.mayBlock() {
		defer all.showDetection(in)()
	}
	if in.capture, err = source.NewReader(src, opts...); err != nil {
		d.close()
		return nil, in.explain(err)
	}
	in.flips, all.latest = in.capture, in
	if entropy := all.flags.minEntropy.value; entropy != 0 {
		if in.flips, err = source.NewHealthReader(in.capture, source.Health{MinEntropy: entropy, FalseAlarm: all.flags.falseAlarm.value}); err != nil {
			d.close()
			if errors.As(err, new(*source.InputError)) {
				return nil, asUsage(err)
			}
			return nil, usageError(explain(err).text, "lower --min-entropy, or state the samples' --width")
		}
	}
	return in, nil
}

func (in *input) Layout() (width, lanes int) { return in.capture.Layout() }

func (in *input) Format() string      { return in.capture.Format() }
func (in *input) Description() string { return in.capture.Description() }

// MayRegroup tells the check whether --width would join flips into samples. In
// other formats it states the size of the values that are there.
func (in *input) MayRegroup() bool {
	width, _ := in.Layout()
	return width == 1 && !in.narrowed && source.HoldsFlips(in.Format())
}

func (in *input) Read(p []byte) (int, error) { return endAtInterrupt(in.flips.Read(p)) }

func (in *input) ReadBits(p []byte) (int, error) {
	in.flow.reading.Store(true)
	n, err := in.flips.ReadBits(p)
	in.flow.reading.Store(false)
	in.flow.bits.Add(int64(n))
	return endAtInterrupt(n, err)
}

// endAtInterrupt comes after the parsers, which must not take a token that was
// cut off for a whole one.
func endAtInterrupt(n int, err error) (int, error) {
	if errors.Is(err, errInterrupted) {
		err = io.EOF
	}
	return n, err
}

// passOnWarnings repeats those of the capture that are new since the last call.
func (in *input) passOnWarnings() {
	for _, warning := range in.capture.Warnings()[in.warned:] {
		in.report.warn(displayName(in.name) + ": " + warning)
		in.warned++
	}
}

// explain names the input in an error of it.
func (in *input) explain(err error) error {
	if err == nil || errors.Is(err, errInterrupted) {
		return err
	}
	f := explain(err)
	if errors.As(err, new(*stream.StuckError)) {
		in.blameConstancy(f)
	}
	if !errors.As(err, new(*fs.PathError)) {
		f.text = displayName(in.name) + ": " + f.text
	}
	return f
}

// blameConstancy gives samples that never change as the cause of a failure, if that is so.
func (in *input) blameConstancy(f *failure) {
	if e, ok := errors.AsType[*source.InputError](in.capture.Constant()); ok {
		f.text, f.hints = f.text+": "+e.Reason, []string{e.Hint}
	}
}
