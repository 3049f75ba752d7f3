package stream

import (
	"io"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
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
	options  options
	pipeline *pipeline
	retired

	job   *job
	out   bitpack.Bits // in the memory of job
	taken int          // bits of out that were handed out
	tally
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
	if err := r.Reset(src); err != nil {
		return nil, err
	}
	return r, nil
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
	n := min(room, r.pending()) &^ (unit - 1)
	kernel.Active().Copy(p, 0, r.out.Data, r.taken, n)
	r.taken += n
	return n, nil
}

// WriteTo implements [io.WriterTo]. It gives w the very memory into which the
// bytes were extracted. It resumes where Read stopped, and after a failed write it
// keeps the bytes that w did not take.
func (r *Reader) WriteTo(w io.Writer) (total int64, err error) {
	for {
		if err := r.awaitSome(8, math.MaxInt); err == io.EOF {
			return total, nil
		} else if err != nil {
			return total, err
		}
		if r.taken%8 != 0 { // after ReadBits
			kernel.Active().Copy(r.out.Data, 0, r.out.Data, r.taken, r.pending())
			r.out.Len, r.taken = r.pending(), 0
		}
		whole := r.out.Data[r.taken/8 : r.out.Len/8 : r.out.Len/8]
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

func (r *Reader) pending() int { return r.out.Len - r.taken }

// await runs jobs until n bits are pending, for n up to 64, or else returns why
// there will be no more.
func (r *Reader) await(n int) error { return r.awaitSome(n, n) }

// awaitSome is await for a caller that would take as many bits as wanted.
func (r *Reader) awaitSome(n, wanted int) error {
	for r.pending() < n {
		if r.err != nil {
			return r.failure()
		}
		r.nextJob(wanted)
	}
	return nil
}

// nextJob moves on to the next job's output. The few bits that are pending go in
// front of it, so that the output itself is never copied.
func (r *Reader) nextJob(wanted int) {
	p, pending := r.pipeline, r.pending()
	left := kernel.Peek(r.out.Data, r.taken)
	if r.job != nil {
		p.release(r.job)
	} else {
		r.awaitStragglers(p.intake.src)
	}
	r.job, r.out, r.taken = nil, bitpack.Bits{}, 0

	j := p.next(pending, wanted-pending)
	valid := r.account(j, p.checker)
	r.job, r.out, r.taken = j, bitpack.Bits{Data: j.out.Padded(), Len: j.outFrom + valid}, j.outFrom-pending
	for i := range pending {
		at, flip := r.taken+i, byte(left>>(63-i)&1)
		r.out.Data[at/8] = r.out.Data[at/8]&^(0x80>>(at%8)) | flip<<(7-at%8)
	}
	if r.err != nil {
		p.halt(atOnce)
	}
}
