package cli

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/source"
)

const (
	// leastPlainBytes is the size from which threads gain by reading for themselves.
	// It also leaves out the files of /proc and /sys, which are devices in all but name.
	leastPlainBytes = 1 << 20
	// previewBytes is how much of a plain file package source still sees, so that it
	// can warn of the start and tell whether the samples vary.
	previewBytes = 4 << 10
)

// A plainFile is an input whose bytes are its flips. It is read with no stage in
// between, and so from any place by any thread.
type plainFile struct{ in *input }

// fastestForm returns an input, which opts have decoded, in the form that a stream reads fastest.
func fastestForm(in *input, opts []source.Option) (io.Reader, error) {
	isLargeFile := !in.isLive() && in.file.Contents().Size() >= leastPlainBytes
	if !isLargeFile || in.health != nil || !in.capture.IsPlain() {
		return in, nil
	}
	// A second Reader leaves the first untouched, in case the file needs that after all.
	preview, err := source.NewReader(in.file.Contents(), opts...)
	if err != nil || !preview.IsPlain() || skip(preview, previewBytes) != nil {
		return in, nil
	}
	if preview.Constant() != nil {
		return in, nil // only a Reader that sees all can tell whether that lasts
	}
	in.capture = preview // which has the warnings about the start
	return plainFile{in}, in.file.Rewind()
}

// skip reads so many bytes of flips, and drops them. Plain reads of wide samples would draw a warning.
func skip(capture *source.Reader, size int) error {
	flips, dropped := bitpack.NewReader(capture), make([]byte, size)
	for have := 0; have < 8*size; {
		n, err := flips.Fill(dropped, have, 8*size)
		if err != nil {
			return err
		}
		have += n
	}
	return nil
}

func (f plainFile) Layout() (width, lanes int) { return f.in.Layout() }
func (f plainFile) IsPlain() bool              { return true }
func (f plainFile) MayRegroup() bool           { return f.in.MayRegroup() }

func (f plainFile) Read(p []byte) (int, error) { return f.in.endAtInterrupt(f.in.file.Read(p)) }

// ReadAt fails after an interrupt, which sends the stream to Read.
func (f plainFile) ReadAt(p []byte, at int64) (int, error) { return f.in.file.ReadAt(p, at) }

func (f plainFile) Seek(offset int64, whence int) (int64, error) {
	return f.in.file.Seek(offset, whence)
}
