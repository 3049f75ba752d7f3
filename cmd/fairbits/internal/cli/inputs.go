package cli

import (
	"io"
	"os"
	"sync/atomic"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source"
)

// inputs are the captures of a run, known to exist and not yet opened.
type inputs struct {
	*run
	flags   *inputFlags
	options []source.Option
	names   []string
	infos   []os.FileInfo
	count   atomic.Int64 // bytes read so far
	latest  *input       // that was opened, or nil
	begun   *begunFile   // the next to be opened, or nil
}

// A begunFile is open already, and its start has been read.
type begunFile struct {
	*device.File
	replay func() io.Reader
}

func newInputs(r *run, flags *inputFlags, names []string) (*inputs, error) {
	opts, err := flags.options()
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		if device.IsTerminal(os.Stdin) {
			return nil, ui.Usage("no input was named, and standard input is a terminal",
				"name a FILE or a device, or give - to type the flips and end them with Ctrl-D")
		}
		names = []string{device.StdinName}
	}
	all := &inputs{run: r, flags: flags, options: opts, names: names}
	for i, name := range names {
		info, err := statInput(name)
		if err != nil {
			return nil, r.explainMissing(err, names, i)
		}
		all.infos = append(all.infos, info)
	}
	return all, nil
}

// statInput describes a file that is to be read, and refuses a directory.
func statInput(name string) (os.FileInfo, error) {
	info, err := device.Stat(name)
	if err == nil && info.IsDir() {
		return nil, ui.Failed(device.DisplayName(name)+" is a directory", "name the files in it")
	}
	return info, err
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

// open opens a file, pipe or port, and reads as much as it takes to know its format.
func (all *inputs) open(name string) (*input, error) {
	if all.begun != nil {
		return all.reopen(name)
	}
	return all.openThrough(name, func(file io.Reader) io.Reader { return file })
}

// reopen reads the begun file from its first byte.
func (all *inputs) reopen(name string) (*input, error) {
	file := all.begun
	all.begun = nil
	in := &input{name: name, file: file.File, report: all.report}
	var data io.Reader = file.File
	if file.MayBlock() {
		data = file.replay()
	} else if err := file.Rewind(); err != nil {
		return nil, err
	}
	all.latest = in
	return in, in.decode(data, all.options, all.flags.health())
}

// openThrough is open with a stage between the file and its decoder.
func (all *inputs) openThrough(name string, stage func(file io.Reader) io.Reader) (*input, error) {
	file, err := device.Open(all.interrupt.Context(), name, &all.count)
	if err != nil {
		return nil, err
	}
	in := &input{name: name, file: file, report: all.report}
	all.warnIfCooked(file)
	if file.MayBlock() {
		all.report.NoteSilence(in.displayName(), &all.count)
		if all.flags.format() == "" {
			stop := all.report.ShowDetection(&all.count)
			defer stop()
		}
	}
	if err := in.decode(stage(file), all.options, all.flags.health()); err != nil {
		file.Close()
		return nil, err
	}
	all.latest = in
	return in, nil
}

// warnIfCooked warns of binary input from what was taken for the user's own
// terminal. A service whose shell opens a port for writing too looks just like that.
func (all *inputs) warnIfCooked(file *device.File) {
	if all.flags.namesRawBinary() && file.IsCooked() {
		all.report.Warn("the input is this run's own terminal, which changes and drops some bytes; if it is a serial port, name it as FILE and do not redirect to or from it")
	}
}

// shortfall is the run's shortfall, and names samples that never change if they are its cause.
func (all *inputs) shortfall(made, wanted int64, noun string, hints ...string) error {
	f := all.run.shortfall(made, wanted, noun, hints...)
	switch {
	case made > 0 || f.CutShort || all.latest == nil:
	case all.count.Load() == 0:
		f.Text = all.latest.displayName() + " is empty, and gave no " + noun
		f.Hints = []string{"check the program or the device that was to fill it; to try fairbits without one, pipe from: fairbits simulate -n 1k"}
	default:
		all.latest.blameConstancy(f)
	}
	return f
}

// noSamples is the failure of a run whose input was read, and held no sample.
func (all *inputs) noSamples() error {
	return all.shortfall(0, 0, "sample", "give a capture that holds some")
}
