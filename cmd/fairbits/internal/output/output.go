// Package output writes the results of a run: as raw bytes, as text or as lines, to
// standard output, a device, or a file that takes its name only once it is complete.
package output

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// A Request says where output goes. The zero value is text for standard output.
type Request struct {
	Path      string        // "" and "-" are standard output
	Force     bool          // a file that exists may be replaced
	Binary    bool          // the bytes would garble a terminal
	Protected []os.FileInfo // files that the run reads, which are never replaced
}

// file is the part of *os.File that tests make fail.
type file interface {
	io.WriteCloser
	Sync() error
}

// An Output is an open destination.
type Output struct {
	interrupt *device.Interrupt
	report    *ui.Reporter

	file       file
	temporary  *temporaryFile // nil if the output is written directly
	isTerminal bool
	written    int64
	held       *bytes.Buffer // not nil while the output waits for the end of the run
}

// Open refuses to harm a protected file, or to put binary data on a terminal.
func Open(req Request, interrupt *device.Interrupt, report *ui.Reporter) (*Output, error) {
	o := &Output{interrupt: interrupt, report: report}
	info, isStdout := stat(req.Path)
	isAbsent := info == nil
	isRegular := !isAbsent && info.Mode().IsRegular()
	isSame := func(other os.FileInfo) bool { return os.SameFile(other, info) }
	switch {
	case isRegular && slices.ContainsFunc(req.Protected, isSame):
		return nil, ui.Usage("the output is also an input, which would be lost", "write to another file")
	case isStdout:
		return o.writingTo(os.Stdout, req.Binary)
	case !isAbsent && info.IsDir():
		return nil, ui.Usage(fmt.Sprintf("the output %q is a directory", req.Path), "name a file in it")
	case isRegular || isAbsent:
		return o.replacing(req, isRegular)
	}
	direct, err := device.OpenForWriting(interrupt.Context(), req.Path)
	if err != nil {
		return nil, err
	}
	return o.writingTo(direct, req.Binary)
}

// stat describes the destination, or returns nil if it cannot.
func stat(path string) (info os.FileInfo, isStdout bool) {
	stdout, _ := os.Stdout.Stat() // a closed one fails at the first write
	if path == "" || path == "-" {
		return stdout, true
	}
	info, _ = os.Stat(path) // any fault but absence recurs on creating the file
	return info, info != nil && stdout != nil && os.SameFile(info, stdout)
}

func (o *Output) writingTo(direct *os.File, binary bool) (*Output, error) {
	o.file = direct
	o.isTerminal = device.IsTerminal(direct)
	if o.isTerminal && binary {
		return nil, ui.Usage("raw bytes would garble the terminal", "add -o FILE or --to hex, or pipe the output")
	}
	return o, nil
}

func (o *Output) replacing(req Request, exists bool) (*Output, error) {
	if (exists || isLink(req.Path)) && !req.Force {
		return nil, ui.Usage(fmt.Sprintf("%q exists", req.Path), "add --force to replace it")
	}
	temporary, err := createTemporary(req.Path, req.Force)
	if err != nil {
		return nil, err
	}
	o.file, o.temporary = temporary, temporary
	return o, nil
}

func isLink(path string) bool {
	_, err := os.Readlink(path)
	return err == nil
}

// IsTerminal reports whether the output shows on a terminal.
func (o *Output) IsTerminal() bool { return o.isTerminal }

// IsFile reports whether the output is a file that Open has made.
func (o *Output) IsFile() bool { return o.temporary != nil }

// Hold keeps the output from being seen until Finish.
func (o *Output) Hold() {
	if !o.IsFile() {
		o.held = new(bytes.Buffer)
	}
}

func (o *Output) Write(p []byte) (int, error) {
	if o.held != nil {
		return o.held.Write(p)
	}
	if o.isTerminal {
		o.report.LeaveScreen()
	}
	if !o.IsFile() {
		o.interrupt.BeginWrite()
		defer o.interrupt.EndWrite()
	}
	n, err := o.file.Write(p)
	o.written += int64(n)
	return n, err
}

// Finish closes the output after a run that ended in runErr, and returns what is to
// be reported. Only a run that succeeded, or was interrupted, gives the file its name.
func (o *Output) Finish(runErr error) error {
	releaseErr := o.release()
	if runErr == nil {
		runErr = releaseErr
	}
	if isClosedPipe(runErr, runtime.GOOS) {
		// The reader has all that it wants.
		o.report.OmitSummary()
		return nil
	}
	closeErr := o.close()
	if !o.IsFile() {
		return joinFailures(runErr, closeErr)
	}
	if closeErr == nil && o.deservesName(runErr) {
		closeErr = o.temporary.commit()
		if closeErr == nil {
			return runErr
		}
	}
	return o.abandon(joinFailures(runErr, closeErr))
}

// release writes what Hold has kept back.
func (o *Output) release() error {
	held := o.held
	if held == nil {
		return nil
	}
	o.held = nil
	_, err := held.WriteTo(o)
	return err
}

func (o *Output) close() error {
	var syncErr error
	if o.IsFile() {
		syncErr = o.file.Sync()
	}
	closeErr := o.file.Close()
	if syncErr != nil {
		return syncErr
	}
	return closeErr
}

func (o *Output) deservesName(runErr error) bool {
	f, ok := errors.AsType[*ui.Failure](runErr)
	isCutShort := ok && f.CutShort
	return runErr == nil || isCutShort && o.written > 0
}

// abandon removes the temporary file of a failed run if it is empty, and otherwise says where it is.
func (o *Output) abandon(err error) error {
	if o.written == 0 && os.Remove(o.temporary.Name()) == nil {
		return err
	}
	f := ui.Explain(err)
	f.Hints = append(f.Hints, fmt.Sprintf("the output so far, %s, is kept in %q", ui.Counted(o.written, "byte"), o.temporary.Name()))
	return f
}

// joinFailures returns one error that tells of both, either of which may be nil.
func joinFailures(first, second error) error {
	if first == nil {
		return second
	}
	if second == nil {
		return first
	}
	f := ui.Explain(first)
	f.Text += "; also, " + ui.Explain(second).Text
	return f
}
