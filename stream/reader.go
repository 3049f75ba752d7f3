package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Stats counts the work done so far. Input is taken up to a few frames at a
// time, so the counts can run ahead of what has been read.
type Stats struct {
	FlipsIn       int64 // bits of input; a sample counts as its width
	Heads         int64 // those of them that were 1
	BlocksDropped int64 // blocks whose flips all agreed, if the method has blocks
	BitsOut       int64 // fair bits made
}

// A Reader reads exactly uniform bytes made from the flips of its source.
//
// The input is cut into frames, each extracted alone. Their bits are joined with
// no gap, and Read drops a last partial byte. A local method, such as the
// default, hands out each byte as soon as it is determined; the others wait for
// the frame.
//
// Only [io.EOF] ends the last frame early. Any other error of the source comes
// after the output that was determined before it, which is thus a prefix of what
// the unbroken input would give. Every error repeats on all later calls.
type Reader struct {
	options  options
	pipeline *pipeline

	out   kernel.Buffer
	taken int // bits of out that were handed out
	err   error

	stats   Stats
	idle    int64 // flips since the end of the last frame that gave output
	yielded bool  // the open frame has given output
}

var (
	_ bitpack.BitReader = (*Reader)(nil)
	_ io.WriterTo       = (*Reader)(nil)
)

// NewReader returns a Reader on src, which may be a [bitpack.BitReader]. It
// reads nothing yet, and fails only on options that are invalid. By default it
// runs prime:5 and starts no goroutine.
func NewReader(src io.Reader, opts ...Option) (*Reader, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	r := &Reader{options: o}
	if err := r.Reset(src); err != nil {
		return nil, err
	}
	return r, nil
}

// Reset starts over on src, with the same options and, where it can, the same
// memory. It fails only if the layout of src conflicts with the options, and
// Read then returns that error too.
func (r *Reader) Reset(src io.Reader) error {
	p := r.pipeline
	idle := p != nil && p.stop()
	*r = Reader{options: r.options, out: r.out}
	r.out.Truncate(0)

	var model extract.Model
	if model, r.err = r.options.modelFor(src); r.err != nil {
		return r.err
	}
	if idle && p.model == model {
		p.restart(src)
		r.pipeline = p
		return nil
	}
	var plan *plan
	if plan, r.err = newPlan(r.options, model); r.err == nil {
		r.pipeline = newPipeline(plan, src)
	}
	return r.err
}

// Read implements [io.Reader]. It waits for the source only while it has no byte.
func (r *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	if err := r.await(8); err != nil {
		return 0, err
	}
	n := min(len(p), r.pending()/8)
	r.take(p, 8*n)
	return n, nil
}

// ReadBits implements [bitpack.BitReader]. Unlike Read, it also gives the last 1
// to 7 bits.
func (r *Reader) ReadBits(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	if err := r.await(1); err != nil {
		return 0, err
	}
	n := min(r.pending(), 8*min(len(p), kernel.Bytes(r.pending())))
	r.take(p, n)
	return n, nil
}

// WriteTo implements [io.WriterTo]. It resumes where Read stopped, and after a
// failed write it keeps the bytes that w did not take.
func (r *Reader) WriteTo(w io.Writer) (total int64, err error) {
	for {
		if err := r.await(8); err == io.EOF {
			return total, nil
		} else if err != nil {
			return total, err
		}
		if r.taken%8 != 0 {
			r.compact()
		}
		whole := r.out.Bytes()[r.taken/8 : r.out.Len()/8]
		n, err := w.Write(whole)
		n = min(max(n, 0), len(whole))
		r.taken, total = r.taken+8*n, total+int64(n)
		if err == nil && n < len(whole) {
			err = io.ErrShortWrite
		}
		if err != nil {
			return total, err
		}
	}
}

// Stats returns the counts since the Reader was made or reset.
func (r *Reader) Stats() Stats { return r.stats }

// Misfit returns the first finding of [WithCheck] so far, or nil. A finding made
// before the first frame has ended gives way to that from the whole frame.
func (r *Reader) Misfit() *MisfitError { return r.checker().finding() }

// Coverage returns how much of the input had each test of [WithCheck].
func (r *Reader) Coverage() Coverage { return r.checker().coverage() }

func (r *Reader) checker() *checker {
	if r.pipeline == nil {
		return nil
	}
	return r.pipeline.checker
}

func (r *Reader) pending() int { return r.out.Len() - r.taken }

func (r *Reader) take(p []byte, n int) {
	kernel.Active().Copy(p, 0, r.out.Bytes(), r.taken, n)
	r.taken += n
}

func (r *Reader) compact() {
	r.out.Discard(r.taken)
	r.taken = 0
}

// await runs jobs until n bits are pending, or else returns why there will be no more.
func (r *Reader) await(n int) error {
	for r.pending() < n {
		if r.err != nil {
			return r.err
		}
		r.compact()
		r.out.Grow(r.pipeline.jobBits + 64) // room for any job, so that it is allocated once
		start := r.out.Len()
		j, own := r.pipeline.next((*bitpack.Writer)(&r.out))
		valid := r.account(j)
		if own != nil {
			r.out.Append(own.Bits().Data, 0, valid)
		}
		r.out.Truncate(start + valid)
		if r.err != nil {
			r.pipeline.stop()
		}
		r.pipeline.release(j)
	}
	return nil
}

// account takes in a job's counts and error, and returns how many of its bits
// come before the error.
func (r *Reader) account(j *job) (valid int) {
	check := r.pipeline.checker
	for i := range j.pieces {
		p := &j.pieces[i]
		r.stats.FlipsIn += int64(p.flips)
		r.stats.Heads += int64(p.heads)
		if check.take(j, p); r.stopsAtMisfit() {
			return valid
		}
		valid += p.bits
		r.stats.BlocksDropped += int64(p.dropped)
		r.stats.BitsOut += int64(p.bits)
		r.idle, r.yielded = r.idle+int64(p.flips), r.yielded || p.bits > 0
		switch {
		case !p.endsFrame:
		case r.yielded:
			r.idle, r.yielded = 0, false
		case j.stuckLimit > 0 && r.idle >= j.stuckLimit:
			r.err = &StuckError{r.idle}
			return valid
		}
	}
	if r.err = j.err; r.err == io.EOF && check != nil {
		check.End()
		r.stopsAtMisfit()
	}
	return valid
}

// stopsAtMisfit makes a misfit the Reader's error if the check is strict, and reports whether it did.
func (r *Reader) stopsAtMisfit() bool {
	if r.options.check != CheckStrict || r.Misfit() == nil {
		return false
	}
	r.err = r.Misfit()
	return true
}
