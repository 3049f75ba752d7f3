package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"syscall"
)

const stdinName = "-"

// A device is an open file, pipe or terminal, whose reads an interrupt ends.
type device struct {
	file      *os.File
	interrupt *interrupt
	count     *atomic.Int64 // bytes read in the whole run
	port      bool          // a terminal that is not the user's own
	// A read that may block goes to staging, since it may outlive its caller.
	staging []byte

	// Of a regular file: its size and position when it was opened, and its position now.
	size, start, at int64
}

func displayName(name string) string {
	if name == stdinName {
		return "standard input"
	}
	return fmt.Sprintf("%q", name)
}

func statInput(name string) (info os.FileInfo, err error) {
	if name == stdinName {
		info, err = os.Stdin.Stat()
	} else if info, err = os.Stat(name); err != nil {
		err = &os.PathError{Op: "read", Path: name, Err: errors.Unwrap(err)}
	}
	if err == nil && info.IsDir() {
		return nil, &failure{statusFailed, displayName(name) + " is a directory", []string{"name the files in it"}}
	}
	return info, err
}

func openDevice(name string, interrupt *interrupt, count *atomic.Int64) (*device, error) {
	d := &device{file: os.Stdin, interrupt: interrupt, count: count}
	var err error
	if name != stdinName {
		// Opening a FIFO or a serial port waits for its other end.
		if d.file, err = await(interrupt, func() (*os.File, error) { return os.OpenFile(name, os.O_RDONLY|syscall.O_NOCTTY, 0) }); err != nil {
			return nil, err
		}
	}
	if info, err := d.file.Stat(); err != nil || !info.Mode().IsRegular() {
		d.staging = make([]byte, 256<<10)
	} else if d.start, err = d.file.Seek(0, io.SeekCurrent); err == nil {
		d.size, d.at = info.Size(), d.start
	}
	// The user's own terminal stays as it is, or Ctrl-C and Ctrl-D would be data.
	if d.port = isTerminal(d.file) && !isOwnTerminal(d.file); d.port {
		restore, err := makeRaw(d.file)
		if err != nil {
			d.close()
			return nil, &os.PathError{Op: "set raw mode on", Path: name, Err: err}
		}
		interrupt.setRestore(restore)
	}
	return d, nil
}

// doubtCooking warns of binary input from what was taken for the user's own
// terminal. A service whose shell opens a port for writing too looks just like that.
func (all *inputs) doubtCooking(d *device) {
	from := all.flags.from.value
	if isBinary := from == "packed" || strings.HasPrefix(from, "u"); isBinary && isTerminal(d.file) && !d.port {
		all.report.warn("the input is this run's own terminal, which changes and drops some bytes; if it is a serial port, name it as FILE and do not redirect to or from it")
	}
}

func (d *device) mayBlock() bool { return d.staging != nil }

func (d *device) Read(p []byte) (n int, err error) {
	switch {
	case d.interrupt.happened():
		return 0, errInterrupted
	case d.mayBlock():
		into := d.staging[:min(len(p), len(d.staging))]
		n, err = await(d.interrupt, func() (int, error) { return d.file.Read(into) })
		copy(p, into[:n])
	default:
		n, err = d.file.Read(p)
	}
	if d.port && errors.Is(err, syscall.EIO) {
		err = io.EOF // a terminal's way to say that the other end hung up
	}
	d.moveTo(d.at + int64(n))
	return n, err
}

// seek counts the bytes that it passes over as read, and those that it goes back over as unread.
func (d *device) seek(offset int64, whence int) (int64, error) {
	at, err := d.file.Seek(offset, whence)
	if err == nil {
		d.moveTo(at)
	}
	return at, err
}

func (d *device) moveTo(at int64) {
	d.count.Add(at - d.at)
	d.at = at
}

func (d *device) close() {
	d.interrupt.setRestore(nil)
	if d.file != os.Stdin {
		// Close can wait for a read that is blocked, and nothing was written that it could lose.
		go func() { _ = d.file.Close() }()
	}
}
