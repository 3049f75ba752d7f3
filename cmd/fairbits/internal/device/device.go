// Package device opens files, pipes and serial ports, and reads them until a
// context ends. It prints nothing.
package device

import (
	"context"
	"errors"
	"io"
	"os"
	"sync/atomic"
	"syscall"
)

// stagingBytes is the most that one read takes from a pipe or a port.
const stagingBytes = 256 << 10

// A File is an open file, pipe or terminal. Once its context has ended, its reads
// fail with [ErrInterrupted], unless it is a regular file that has been read to its end.
type File struct {
	ctx    context.Context
	file   *os.File
	count  *atomic.Int64 // bytes read, which other Files may add to
	isPort bool          // a terminal that is not the user's own
	hungUp atomic.Bool
	// A read that may block goes to staging, since it may outlive its caller.
	staging []byte

	// Of a regular file: its size and position when it was opened, and its present position.
	size, start, at int64
}

// Open opens an input, and puts a serial port into raw mode until it is closed.
// The bytes that are read are added to count.
func Open(ctx context.Context, name string, count *atomic.Int64) (*File, error) {
	f := &File{ctx: ctx, file: os.Stdin, count: count}
	if name != StdinName {
		file, err := open(ctx, name, os.O_RDONLY)
		if err != nil {
			return nil, err
		}
		f.file = file
	}
	info, err := f.file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		f.staging = make([]byte, stagingBytes)
	} else if start, err := f.file.Seek(0, io.SeekCurrent); err == nil {
		f.size = info.Size()
		f.start, f.at = start, start
	}
	// The user's own terminal stays as it is, or Ctrl-C and Ctrl-D would be data.
	f.isPort = IsTerminal(f.file) && !isOwnTerminal(f.file)
	if f.isPort {
		restore, err := makeRaw(f.file)
		if err != nil {
			f.Close()
			return nil, &os.PathError{Op: "set raw mode on", Path: name, Err: err}
		}
		swapRestore(restore)
	}
	return f, nil
}

// OpenForWriting opens a pipe or a device that exists.
func OpenForWriting(ctx context.Context, name string) (*os.File, error) {
	return open(ctx, name, os.O_WRONLY)
}

// open gives up when ctx ends, as opening a FIFO or a serial port waits for its other end.
func open(ctx context.Context, name string, access int) (*os.File, error) {
	return Await(ctx, func() (*os.File, error) { return os.OpenFile(name, access|syscall.O_NOCTTY, 0) })
}

// OpenOwnScreen opens the user's terminal for writing, wherever the standard streams go.
func OpenOwnScreen() (*os.File, error) { return os.OpenFile(ownScreen, os.O_WRONLY, 0) }

// MayBlock reports whether a read may wait for ever, as on all but a regular file.
func (f *File) MayBlock() bool { return f.staging != nil }

// HasHungUp reports a port whose other end has gone. It may be called from any goroutine.
func (f *File) HasHungUp() bool { return f.hungUp.Load() }

// IsCooked reports whether f is a terminal that was left to change and drop bytes.
func (f *File) IsCooked() bool { return IsTerminal(f.file) && !f.isPort }

// Contents returns a regular file from where it stood when it was opened. To read
// that neither moves f nor counts.
func (f *File) Contents() *io.SectionReader {
	return io.NewSectionReader(f.file, f.start, f.size-f.start)
}

func (f *File) Read(p []byte) (n int, err error) {
	switch {
	case f.ctx.Err() != nil && f.size > 0 && f.at == f.size:
		return 0, io.EOF
	case f.ctx.Err() != nil:
		return 0, ErrInterrupted
	case f.MayBlock():
		into := f.staging[:min(len(p), len(f.staging))]
		n, err = Await(f.ctx, func() (int, error) { return f.file.Read(into) })
		copy(p, into[:n])
	default:
		n, err = f.file.Read(p)
	}
	if f.isPort && (err == io.EOF || errors.Is(err, syscall.EIO)) {
		f.hungUp.Store(true) // a raw terminal has no other end
		err = io.EOF
	}
	f.moveTo(f.at + int64(n))
	return n, err
}

// ReadAt reads a regular file from any goroutine. Its bytes count once Seek passes them.
func (f *File) ReadAt(p []byte, at int64) (int, error) {
	if f.ctx.Err() != nil {
		return 0, ErrInterrupted
	}
	return f.file.ReadAt(p, at)
}

// Seek counts the bytes that it passes over as read, and those that it goes back over as unread.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	at, err := f.file.Seek(offset, whence)
	if err == nil {
		f.moveTo(at)
	}
	return at, err
}

// Rewind returns a regular file to where it stood when it was opened.
func (f *File) Rewind() error {
	_, err := f.Seek(f.start, io.SeekStart)
	return err
}

func (f *File) moveTo(at int64) {
	f.count.Add(at - f.at)
	f.at = at
}

// Close restores a port's modes. Standard input stays open.
func (f *File) Close() {
	restorePort()
	if f.file != os.Stdin {
		// Close can wait for a read that is blocked, and nothing was written that it could lose.
		go func() { _ = f.file.Close() }()
	}
}
