package stream

import (
	"io"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// A Reader reads exactly uniform bytes made from the flips of its source.
//
// The input is cut into frames, each extracted alone. Their bits are joined with
// no gap, and Read drops a last partial byte. A local method, such as the
// default, hands out each byte as soon as it is determined; the others wait for
// the frame.
//
// Only [io.EOF] ends the last frame early. Any other error of the source comes
// after the output that was determined before it, which is thus a prefix of what
// the unbroken input would give. Every error repeats on all later calls, until
// [Reader.Resume] or [Reader.Reset].
//
// A panic of the source or the method comes in the same order, on the goroutine
// that reads and with its own value, whichever goroutine it began on. Later calls
// return an error.
type Reader struct {
	options options
	engine  *engine // nil while there is no source
	retired retired

	job      *pipeline.Job // whose memory out is in
	out      cursor
	progress progress
}

var (
	_ bitpack.BitReader = (*Reader)(nil)
	_ io.WriterTo       = (*Reader)(nil)
)

// NewReader returns a Reader on src, which may be a [bitpack.BitReader]. It
// reads nothing yet, and fails only on options that are invalid. By default it
// runs prime:5, starts no goroutine, and does not check its input: see [WithCheck].
func NewReader(src io.Reader, opts ...Option) (*Reader, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	r := &Reader{options: o}
	if err := r.start(src, nil); err != nil {
		return nil, err
	}
	return r, nil
}

// start gives a source to a Reader that has none, as [engine.start] takes it. Later
// reads repeat its error.
func (r *Reader) start(src io.Reader, buffer *pipeline.CallerBuffer) error {
	e, err := r.engineFor(src)
	if err != nil {
		r.progress.err = err
		return err
	}
	r.engine = e
	e.start(src, buffer)
	return nil
}

// engineFor returns an idle engine for the model of src.
func (r *Reader) engineFor(src io.Reader) (*engine, error) {
	if r.options.frame == 0 {
		return nil, errZeroValue
	}
	model, err := r.options.modelFor(src)
	if err != nil {
		return nil, err
	}
	if spare := r.retired.takeSpare(model); spare != nil {
		return spare, nil
	}
	return newEngine(r.options, model)
}

// Read implements [io.Reader]. It waits for the source only while it has no byte.
func (r *Reader) Read(p []byte) (int, error) {
	n, err := r.read(p, 8)
	return n / 8, err
}

// ReadBits implements [bitpack.BitReader]. Unlike Read, it also gives the last 1
// to 7 bits.
func (r *Reader) ReadBits(p []byte) (int, error) { return r.read(p, 1) }

// read hands out a multiple of unit bits, which is 1 or 8.
func (r *Reader) read(p []byte, unit int) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	room := 8 * min(len(p), math.MaxInt/8)
	if err := r.awaitSome(unit, room); err != nil {
		return 0, err
	}
	n := min(room, r.out.pending()) &^ (unit - 1)
	r.out.copyTo(p, n)
	return n, nil
}

// WriteTo implements [io.WriterTo]. It gives w the very memory into which the
// bytes were extracted. It resumes where Read stopped, and after a failed write it
// keeps the bytes that w did not take.
func (r *Reader) WriteTo(w io.Writer) (total int64, err error) {
	for {
		err := r.awaitSome(8, math.MaxInt)
		if err == io.EOF {
			return total, nil
		}
		if err != nil {
			return total, err
		}
		whole := r.out.wholeBytes()
		n, err := w.Write(whole)
		n = min(max(n, 0), len(whole))
		r.out.skip(8 * n)
		total += int64(n)
		if err == nil && n < len(whole) {
			err = io.ErrShortWrite
		}
		if err != nil {
			return total, err
		}
	}
}

// Stats returns the counts since the Reader was made or reset.
func (r *Reader) Stats() Stats { return r.progress.stats }

// Misfit returns the first finding of [WithCheck] so far, or nil. A finding made
// before the first frame has ended gives way to that from the whole frame.
func (r *Reader) Misfit() *MisfitError { return r.checker().finding() }

// Coverage returns how much of the input had each test of [WithCheck].
func (r *Reader) Coverage() Coverage { return r.checker().coverage() }

// Sensitivity returns about the smallest correlation between neighbouring samples
// that [WithCheck] could have found in the input so far. It is 1 if the check could
// have found none, and for hashing, which allows for correlation.
func (r *Reader) Sensitivity() float64 { return r.checker().sensitivity(r.Stats()) }

func (r *Reader) checker() *checker {
	if r.engine == nil {
		return nil
	}
	return r.engine.checker
}

// await runs jobs until n bits are pending, for n up to 64, or else returns why
// there will be no more.
func (r *Reader) await(n int) error { return r.awaitSome(n, n) }

// awaitSome is await for a caller that would take as many bits as wanted.
func (r *Reader) awaitSome(n, wanted int) error {
	for r.out.pending() < n {
		if r.progress.err != nil {
			return r.progress.failure()
		}
		if r.engine == nil {
			return errZeroValue
		}
		r.nextJob(wanted)
	}
	return nil
}

// nextJob moves on to the next job's output. The few bits that are pending go in
// front of it, so that the output itself is never copied.
func (r *Reader) nextJob(wanted int) {
	p := r.engine.pipeline
	left, pending := r.out.word(), r.out.pending()
	if r.job != nil {
		p.Release(r.job)
	} else {
		r.retired.awaitReadsOf(p.Source())
	}
	r.job, r.out = nil, cursor{} // in case the source ends this goroutine

	j := p.Next(pending, wanted-pending)
	valid := r.progress.account(j, r.engine.checker, r.options.stuckLimit)
	memory, from := j.Output()
	r.job = j
	r.out = cursor{bits: bitpack.Bits{Data: memory, Len: from + valid}, next: from}
	r.out.prepend(left, pending)
	if r.progress.err != nil {
		p.Halt(pipeline.NoWait)
	}
}
