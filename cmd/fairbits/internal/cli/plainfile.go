package cli

import (
	"bytes"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/source"
)

const (
	// leastPlainBytes is the size from which threads gain by reading for themselves.
	// It also leaves out the files of /proc and /sys, which are devices in all but name.
	leastPlainBytes = 1 << 20
	// comparedBytes is how much of a file is read both ways.
	comparedBytes = 4 << 10
)

// A plainFile is an input whose bytes are its flips. It is read with no stage in
// between, and so from any place by any thread.
type plainFile struct{ in *input }

// forStream returns the input in the form that a stream reads fastest.
func (all *inputs) forStream(in *input) (io.Reader, error) {
	isTested := in.flips != bitpack.BitReader(in.capture)
	if in.mayBlock() || in.size-in.start < leastPlainBytes || isTested || !describesPlainBytes(in.capture) {
		return in, nil
	}
	// A second reading leaves the first untouched, should the bytes differ.
	capture, err := source.NewReader(io.NewSectionReader(in.file, in.start, in.size-in.start), all.options...)
	if err != nil || !describesPlainBytes(capture) || !in.startsAs(capture) {
		return in, nil
	}
	if capture.Constant() != nil {
		return in, nil // only a capture that sees all can tell whether that lasts
	}
	in.capture = capture // which has by now given its warnings about the start
	_, err = in.seek(in.start, io.SeekStart)
	return plainFile{in}, err
}

// describesPlainBytes reports whether a capture says of itself just what packed
// bytes with no option but a width do. It names every step that changes them.
func describesPlainBytes(capture *source.Reader) bool {
	width, _ := capture.Layout()
	plain, err := source.NewReader(bytes.NewReader(nil), source.WithFormat("packed"), source.WithWidth(width))
	return err == nil && capture.Format() == plain.Format() && capture.Description() == plain.Description()
}

// startsAs reports whether the first bytes of the file are the first flips of a capture.
func (in *input) startsAs(capture *source.Reader) bool {
	raw, flips := make([]byte, comparedBytes), make([]byte, comparedBytes)
	_, err := in.file.ReadAt(raw, in.start)
	for bits, have := bitpack.NewReader(capture), 0; err == nil && have < 8*len(flips); {
		var n int
		n, err = bits.Fill(flips, have, 8*len(flips))
		have += n
	}
	return err == nil && bytes.Equal(raw, flips)
}

func (f plainFile) Layout() (width, lanes int) { return f.in.Layout() }
func (f plainFile) MayRegroup() bool           { return f.in.MayRegroup() }

func (f plainFile) Read(p []byte) (int, error) { return endAtInterrupt(f.in.device.Read(p)) }

// ReadAt fails after an interrupt, which sends the stream to Read.
func (f plainFile) ReadAt(p []byte, at int64) (int, error) {
	if f.in.interrupt.happened() {
		return 0, errInterrupted
	}
	return f.in.file.ReadAt(p, at)
}

func (f plainFile) Seek(offset int64, whence int) (int64, error) { return f.in.seek(offset, whence) }
