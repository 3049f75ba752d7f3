package stream

import (
	"errors"
	"fmt"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

var errClosed = errors.New("stream: the Writer is closed")

// errDrained ends the flips of one call. It is resumed from at once, and never reaches a caller.
var errDrained = errors.New("stream: the write is used up")

// A Writer takes flips, and writes exactly uniform bytes to its destination. It
// suits a source that calls back with its data. However the flips are cut into
// writes, the bytes, counts and findings are those of a [Reader] with the same options.
//
// Each call writes the bytes that its flips determine before it returns, and keeps
// no hold on the caller's memory. A frame that lies within one call, and starts on
// a byte, is extracted in that memory; the others are gathered first. So writes of
// many frames are the fastest, and [WithConcurrency] helps only those.
//
// Every error repeats on all later calls, until [Writer.Reset].
type Writer struct {
	fair   Reader                // starts with the first call, which may show the layout
	buffer pipeline.CallerBuffer // the flips of the call that is under way
	dst    io.Writer
	err    error
}

var (
	_ io.WriteCloser = (*Writer)(nil)
	_ io.ReaderFrom  = (*Writer)(nil)
)

// NewWriter returns a Writer to dst, which must be closed to end the last frame.
// It fails only on options that are invalid.
//
// Bytes do not say how wide their samples are. For anything but plain flips, give
// [WithWidth] and [WithLanes], or let [Writer.ReadFrom] ask the source.
func NewWriter(dst io.Writer, opts ...Option) (*Writer, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	o.scarce = false
	model, err := o.modelFor(nil)
	if err != nil {
		return nil, err
	}
	e, err := newEngine(o, model)
	if err != nil {
		return nil, err
	}
	return &Writer{fair: Reader{options: o, retired: retired{spare: e}}, dst: dst}, nil
}

// Reset starts over on dst, with the same options and memory. It drops an
// unfinished frame.
func (w *Writer) Reset(dst io.Writer) {
	w.fair.forget()
	w.dst, w.err = dst, nil
}

// Write takes flips packed most significant bit first. With an error, it returns
// how many bytes of p had been extracted.
func (w *Writer) Write(p []byte) (n int, err error) {
	const mostBytes = 1 << 27 // at a time, so that their bits fit in any int
	if w.err != nil {
		return 0, w.err
	}
	for n < len(p) {
		part := p[n:min(n+mostBytes, len(p))]
		before := w.Stats().FlipsIn
		if err := w.extract(bitpack.FromBytes(part), errDrained); err != nil {
			extracted := (w.Stats().FlipsIn - before) / 8
			return n + int(extracted), err
		}
		n += len(part)
	}
	return n, nil
}

// WriteBits is Write for flips that need not fill whole bytes.
func (w *Writer) WriteBits(flips bitpack.Bits) error {
	if flips.Len < 0 || kernel.Bytes(flips.Len) > len(flips.Data) {
		return fmt.Errorf("stream: %d bytes cannot hold %d flips", len(flips.Data), flips.Len)
	}
	return w.extract(flips, errDrained)
}

// ReadFrom implements [io.ReaderFrom], so that [io.Copy] keeps the layout and the
// last bits of a source, as [NewReader] does. It refuses a layout that differs from
// that of the flips before. It returns the whole bytes that it read.
//
// An error of src leaves the Writer as it is, so a later call loses nothing.
func (w *Writer) ReadFrom(src io.Reader) (int64, error) {
	if err := w.begin(src); err != nil {
		return 0, err
	}
	if err := w.checkLayout(src); err != nil {
		return 0, err
	}
	const mostBytes = 8 << 20
	plan := w.fair.engine.pipeline.Plan()
	buf := make([]byte, min(kernel.Bytes(plan.JobBits)*plan.Threads, mostBytes))
	in := bitpack.NewReader(src)
	var flips int64
	for {
		n, err := in.Fill(buf, 0, 8*len(buf))
		flips += int64(n)
		if err == io.EOF {
			return flips / 8, nil
		}
		if err == nil {
			err = w.extract(bitpack.Bits{Data: buf, Len: n}, errDrained)
		}
		if err != nil {
			return flips / 8, err
		}
	}
}

// checkLayout refuses a source that states another layout than the flips before it had.
func (w *Writer) checkLayout(src io.Reader) error {
	model, err := w.fair.options.modelFor(src)
	if err != nil {
		return err
	}
	before := w.fair.engine.model()
	if _, stated := src.(bitpack.Layouter); stated && model != before {
		return fmt.Errorf("stream: the source has width %d and %d lanes, and the flips before it had %d and %d; give it a Writer of its own",
			model.Width, model.Lanes, before.Width, before.Lanes)
	}
	return nil
}

// Close ends the last frame, and writes its bytes but for a last partial one. It
// does not close the destination. After an error it writes nothing more.
func (w *Writer) Close() error {
	if w.err == errClosed {
		return nil
	}
	err := w.extract(bitpack.Bits{}, io.EOF)
	if err == nil {
		w.err = errClosed
	}
	return err
}

// Stats returns the counts since the Writer was made or reset.
func (w *Writer) Stats() Stats { return w.fair.Stats() }

// Misfit returns the first finding of [WithCheck] so far, as [Reader.Misfit] does.
// The last frame is checked by Close.
func (w *Writer) Misfit() *MisfitError { return w.fair.Misfit() }

// Coverage returns how much of the input had each test of [WithCheck].
func (w *Writer) Coverage() Coverage { return w.fair.Coverage() }

// Sensitivity returns the smallest correlation that the check could have found, as [Reader.Sensitivity] does.
func (w *Writer) Sensitivity() float64 { return w.fair.Sensitivity() }

// begin takes the layout from src, unless flips have come before.
func (w *Writer) begin(src io.Reader) error {
	if w.err == nil && w.fair.engine == nil {
		w.err = w.fair.start(src, &w.buffer)
	}
	return w.err
}

// extract runs the Reader on flips until it meets end, and writes what it gives.
func (w *Writer) extract(flips bitpack.Bits, end error) error {
	if err := w.begin(nil); err != nil {
		return err
	}
	defer func() {
		w.fair.Pause()
		w.buffer = pipeline.CallerBuffer{}
	}()
	w.buffer = pipeline.CallerBuffer{Bits: flips, End: end}
	w.err = pipeline.ErrPanicked // unless WriteTo returns
	_, w.err = w.fair.WriteTo(w.dst)
	if w.err == errDrained {
		w.err = w.fair.Resume()
	}
	return w.err
}
