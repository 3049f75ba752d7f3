package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A Drawer draws exactly uniform integers from the flips of its source, in one
// of two ways.
//
// By default it runs [extract.A3] straight on the flips, with no frames. That is
// fast and waits for no flip that it does not need, but a draw costs at least
// the sum of n's prime factors in flips.
//
// With [WithRecycling], [WithMethod] or a model other than plain flips, it draws
// from a method's fair bits and keeps what a draw leaves unused for the next.
// Any n then costs close to log2(n) fair bits, also when n changes.
type Drawer struct {
	options options
	// reader gives fair bits when recycling, and otherwise the checked flips.
	reader   *Reader
	recycles bool
	recycler recycler

	a3      extract.A3
	n       uint64 // that a3 is set to, or 0
	dropped int64  // blocks, before a3 was last set
	err     error  // set once A3 finds the source stuck
}

// NewDrawer returns a Drawer on src, which may be a [bitpack.BitReader]. It
// reads nothing yet, and fails only on options that are invalid.
func NewDrawer(src io.Reader, opts ...Option) (*Drawer, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	d := &Drawer{options: o, reader: new(Reader)}
	if err := d.Reset(src); err != nil {
		return nil, err
	}
	return d, nil
}

// Reset starts over on src, as [Reader.Reset] does.
func (d *Drawer) Reset(src io.Reader) error {
	o := d.options
	model, _ := o.modelFor(src) // the Reader reports the error
	recycles := o.recycle || o.method != nil || model != extract.Model{Width: 1, Lanes: 1}
	if !recycles {
		o.method, o.concurrency = passThrough{}, 1
	}
	reader := d.reader
	if reader.forget(); recycles != d.recycles {
		reader.spare = nil // it was planned for another method
	}
	reader.options = o
	*d = Drawer{options: d.options, reader: reader, recycles: recycles, recycler: newRecycler()}
	return reader.start(src, nil)
}

// Continue is Reset for more flips of the same job. It starts a frame on src, and
// keeps what the recycled draws so far have left unused. So input that fell short
// is not lost.
//
// The draws stay exact if the choice to continue, and the length of src, depend
// on nothing but the counts of draws and of fair bits so far. To try again on
// the old input made longer is not exact.
func (d *Drawer) Continue(src io.Reader) error {
	unused := d.recycler
	err := d.Reset(src)
	d.recycler = unused
	return err
}

// Pause returns once the source is no longer being read, as [Reader.Pause] does.
func (d *Drawer) Pause() { d.reader.Pause() }

// Resume clears an error of the source, as [Reader.Resume] does. The draw that it
// cut off goes on where it stopped, if the next one is below the same n.
func (d *Drawer) Resume() error {
	if d.err != nil {
		return d.err
	}
	return d.reader.Resume()
}

// Recycles reports whether the Drawer recycles, rather than running A3.
func (d *Drawer) Recycles() bool { return d.recycles }

// Draw returns an integer in [0, n), or an error as [Drawer.Fill] does.
func (d *Drawer) Draw(n uint64) (uint64, error) {
	var one [1]uint64
	_, err := d.Fill(one[:], n)
	return one[0], err
}

// Fill fills dst with integers in [0, n), the same ones as repeated calls of Draw,
// and returns how many. That is less than len(dst) only with an error.
//
// The error is [io.EOF] when the input is too short for another draw. An n of 0,
// or one that gives A3 an [*extract.FactorError], fails without using any input.
// An n of 1 needs no input.
func (d *Drawer) Fill(dst []uint64, n uint64) (int, error) {
	if d.recycles && n != 0 {
		for i := range dst {
			v, err := d.recycler.draw(d.reader, n)
			if err != nil {
				return i, err
			}
			dst[i] = v
		}
		return len(dst), nil
	}
	if n != d.n || n == 0 {
		dropped := d.a3.Dropped()
		if err := d.a3.Reset(n); err != nil {
			return 0, err
		}
		d.n, d.dropped = n, d.dropped+dropped
	}
	if n == 1 {
		clear(dst)
		return len(dst), nil
	}
	return d.fillByA3(dst)
}

func (d *Drawer) fillByA3(dst []uint64) (drawn int, err error) {
	r, limit := d.reader, d.options.stuckLimit
	for drawn < len(dst) && d.err == nil {
		if err := r.await(1); err != nil {
			return drawn, err
		}
		flips := r.out
		if limit > 0 {
			// Stop where the limit could be reached, however the input was cut up.
			flips.Len = r.taken + int(min(int64(r.pending()), limit-d.a3.Idle()))
		}
		n, next := d.a3.Draw(dst[drawn:], flips, r.taken)
		drawn, r.taken = drawn+n, next
		if limit > 0 && d.a3.Idle() >= limit {
			d.err = &StuckError{d.a3.Idle()}
		}
	}
	return drawn, d.err
}

// Stats returns the counts since the Drawer was made or reset. Under A3 they
// cover just the flips that draws have used, and BitsOut is 0. When recycling
// they are those of the method, as from [Reader.Stats].
func (d *Drawer) Stats() Stats {
	r := d.reader
	if d.recycles {
		return r.stats
	}
	return Stats{
		FlipsIn:       r.stats.FlipsIn - int64(r.pending()),
		Heads:         r.stats.Heads - int64(kernel.Active().OnesBetween(r.out.Data, r.taken, r.out.Len)),
		BlocksDropped: d.dropped + d.a3.Dropped(),
	}
}

// Misfit returns the first finding of [WithCheck] so far, as [Reader.Misfit] does.
func (d *Drawer) Misfit() *MisfitError { return d.reader.Misfit() }

// Coverage returns how much of the input had each test of [WithCheck]. Under A3
// that can be more than the draws have used.
func (d *Drawer) Coverage() Coverage { return d.reader.Coverage() }

// passThrough is the "method" under A3, which thus gets a Reader's checks and errors.
type passThrough struct{}

func (passThrough) Name() string                    { return "A3" }
func (passThrough) NewExtractor() extract.Extractor { return new(passer) }

type passer struct{ next int }

func (p *passer) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	(*kernel.Buffer)(dst).Append(soFar.Data, p.next, soFar.Len)
	p.next = soFar.Len
	return 0
}

func (p *passer) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	p.Advance(dst, flips)
	p.next = 0
	return 0
}
