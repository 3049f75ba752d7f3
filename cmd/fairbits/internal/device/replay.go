package device

import (
	"bytes"
	"context"
	"io"
	"os"
)

// A Replay gives the same bytes each time that it is read from its start. Its file
// may be a pipe or a device, so that is read once, and no further than needed. The
// file stays open, since a later reader may need more of it.
type Replay struct {
	ctx  context.Context
	file *os.File
	read []byte
	err  error
}

// OpenReplay opens an input, and leaves the modes of a terminal as they are.
func OpenReplay(ctx context.Context, name string) (*Replay, error) {
	if name == StdinName {
		return &Replay{ctx: ctx, file: os.Stdin}, nil
	}
	file, err := open(ctx, name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	return &Replay{ctx: ctx, file: file}, nil
}

// IsTerminal reports whether the file is a terminal.
func (r *Replay) IsTerminal() bool { return IsTerminal(r.file) }

// FromStart returns the file from its first byte on.
func (r *Replay) FromStart() io.Reader { return io.MultiReader(bytes.NewReader(r.read), r) }

// Read gives the bytes after those that were read before.
func (r *Replay) Read(p []byte) (int, error) {
	into := make([]byte, len(p)) // an interrupted read may outlive this call
	n, err := Await(r.ctx, func() (int, error) { return r.file.Read(into) })
	r.read = append(r.read, into[:n]...)
	if err != io.EOF {
		r.err = err
	}
	return copy(p, into[:n]), err
}

// Err returns the error of the last read, unless that was the end of the file.
func (r *Replay) Err() error { return r.err }
