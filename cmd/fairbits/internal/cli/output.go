package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"

	"github.com/spf13/cobra"
)

// outputFlags say where output goes.
type outputFlags struct {
	path  string
	force bool
}

func (f *outputFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE` instead of standard output")
	f.addForce(cmd)
}

func (f *outputFlags) addForce(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&f.force, "force", "f", false, "replace a file that exists")
}

// file is the part of *os.File that tests make fail.
type file interface {
	io.WriteCloser
	Sync() error
}

// An output is standard output, a device, or a file that takes its name only
// once it is complete.
type output struct {
	*run
	outputFlags
	file      file
	temporary string // empty if the output is written directly
	target    string // the path, with its links followed
	terminal  bool
	written   int64
	held      *bytes.Buffer // not nil while the output waits for the end of the run
}

// openOutput refuses to harm the inputs, or to put binary data on a terminal.
func (r *run) openOutput(flags outputFlags, inputs []os.FileInfo, binary bool) (*output, error) {
	o := &output{run: r, outputFlags: flags}
	info, _ := os.Stdout.Stat() // a closed one fails at the first write
	toStdout := o.path == "" || o.path == "-"
	if !toStdout {
		stdout := info
		info, _ = os.Stat(o.path) // any fault but absence recurs on creating it
		toStdout = info != nil && stdout != nil && os.SameFile(info, stdout)
	}
	regular := info != nil && info.Mode().IsRegular()
	direct := os.Stdout
	var err error
	switch {
	case regular && slices.ContainsFunc(inputs, func(in os.FileInfo) bool { return os.SameFile(in, info) }):
		return nil, usageError("the output is also an input, which would be lost", "write to another file")
	case toStdout:
	case info != nil && info.IsDir():
		return nil, usageError(fmt.Sprintf("the output %q is a directory", o.path), "name a file in it")
	case (regular || info == nil && isLink(o.path)) && !o.force:
		return nil, usageError(fmt.Sprintf("%q exists", o.path), "add --force to replace it")
	case regular || info == nil:
		return o, o.createTemporary()
	default:
		if direct, err = await(r.interrupt, func() (*os.File, error) { return os.OpenFile(o.path, os.O_WRONLY|syscall.O_NOCTTY, 0) }); err != nil {
			return nil, err
		}
	}
	if o.file, o.terminal = direct, isTerminal(direct); o.terminal && binary {
		return nil, usageError("raw bytes would garble the terminal", "add -o FILE or --to hex, or pipe the output")
	}
	return o, nil
}

func isLink(path string) bool {
	_, err := os.Readlink(path)
	return err == nil
}

func (o *output) createTemporary() error {
	if o.target = o.path; o.force {
		if resolved, err := filepath.EvalSymlinks(o.path); err == nil {
			o.target = resolved
		}
	}
	const longestStem = 200 // bytes, which leaves room within a name's 255
	stem := filepath.Base(o.target)
	f, err := os.CreateTemp(filepath.Dir(o.target), stem[:min(len(stem), longestStem)]+".*.partial")
	if err != nil {
		return &fs.PathError{Op: "create", Path: o.path, Err: errors.Unwrap(err)}
	}
	o.file, o.temporary = f, f.Name()
	return nil
}

// hold keeps the output from being seen until the run ends.
func (o *output) hold() {
	if o.temporary == "" {
		o.held = new(bytes.Buffer)
	}
}

func (o *output) Write(p []byte) (int, error) {
	if o.held != nil {
		return o.held.Write(p)
	}
	if o.terminal {
		o.report.leaveScreen()
	}
	if o.temporary == "" {
		o.interrupt.writes.Add(1)
		defer o.interrupt.writes.Add(1)
	}
	n, err := o.file.Write(p)
	o.written += int64(n)
	return n, err
}

// finish closes the output after a run that ended in err, and returns what is to
// be reported. Only a run that succeeded, or was interrupted, gives the file its name.
func (o *output) finish(err error) error {
	if held := o.held; held != nil {
		o.held = nil
		if _, writeErr := held.WriteTo(o); err == nil {
			err = writeErr
		}
	}
	if isClosedPipe(err, runtime.GOOS) {
		// The reader has all that it wants.
		o.report.hush()
		return nil
	}
	var closeErr error
	if o.temporary != "" {
		closeErr = o.file.Sync()
	}
	if err := o.file.Close(); closeErr == nil {
		closeErr = err
	}
	_, cutShort := errors.AsType[interruptedShort](err)
	if o.temporary != "" && closeErr == nil && (err == nil || cutShort && o.written > 0) {
		if closeErr = o.rename(); closeErr == nil {
			return err
		}
	}
	if err == nil {
		err = closeErr
	} else if closeErr != nil {
		f := explain(err)
		f.text, err = f.text+"; also, "+explain(closeErr).text, f
	}
	if o.temporary == "" {
		return err
	}
	if o.written == 0 && os.Remove(o.temporary) == nil {
		return err
	}
	f := explain(err)
	f.hints = append(f.hints, fmt.Sprintf("the output so far, %s, is kept in %q", counted(o.written, "byte"), o.temporary))
	return f
}

func (o *output) rename() error {
	defer o.syncFolder()
	// A link, unlike a rename, fails on a file that has appeared since the start.
	if !o.force {
		switch err := os.Link(o.temporary, o.target); {
		case err == nil:
			return os.Remove(o.temporary)
		case errors.Is(err, fs.ErrExist):
			return &failure{statusFailed, fmt.Sprintf("%q exists", o.path), nil}
		}
	}
	return os.Rename(o.temporary, o.target)
}

// syncFolder makes the new name last, on systems that can.
func (o *output) syncFolder() {
	if folder, err := os.Open(filepath.Dir(o.target)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}
