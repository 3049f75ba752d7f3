package stream

import (
	"io"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A Drawer draws integers from the flips of its source: exactly uniform ones, or
// ones with exactly the chances of some [Weights]. It works in one of two ways.
//
// Most programs want [WithRecycling]. The Drawer then draws from a method's fair
// bits, and keeps what a draw leaves unused for the next. Any n costs close to
// log2(n) fair bits, also when n changes. [WithMethod], or a model other than plain
// flips, turns that on too.
//
// Without those options it runs [extract.A3] straight on the flips, with no frames.
// That waits for no flip that it does not need. But a draw costs at least the sum of
// n's prime factors in flips, which for math.MaxInt32 is two billion.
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
	d := &Drawer{options: o, reader: &Reader{options: o.underA3()}}
	if err := d.Reset(src); err != nil {
		return nil, err
	}
	return d, nil
}

// Reset starts over on src, as [Reader.Reset] does.
func (d *Drawer) Reset(src io.Reader) error {
	if d.reader == nil {
		return errZeroValue
	}
	recycles := d.options.recyclesOn(src)
	switch {
	case recycles == d.recycles:
	case recycles:
		d.reader.setOptions(d.options)
	default:
		d.reader.setOptions(d.options.underA3())
	}
	*d = Drawer{options: d.options, reader: d.reader, recycles: recycles, recycler: newRecycler()}
	return d.reader.Reset(src)
}

// recyclesOn reports whether draws from src recycle. A3 takes only plain flips.
func (o *options) recyclesOn(src io.Reader) bool {
	model, _ := o.modelFor(src) // the Reader reports the error
	return o.recycle || o.method != nil || model != fit.Plain
}

// underA3 returns the options of a Reader that gives the flips themselves.
func (o *options) underA3() options {
	flips := *o
	flips.method = passThrough{}
	flips.concurrency = 1
	return flips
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
	if d.reader == nil {
		return 0, errZeroValue
	}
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
		d.n = n
		d.dropped += dropped
	}
	if n == 1 {
		clear(dst)
		return len(dst), nil
	}
	return d.fillByA3(dst)
}

// fillByA3 runs A3 on the flips where they lie, and takes only those that it has used.
func (d *Drawer) fillByA3(dst []uint64) (drawn int, err error) {
	limit := d.options.stuckLimit
	for drawn < len(dst) && d.err == nil {
		if err := d.reader.await(1); err != nil {
			return drawn, err
		}
		flips, from := d.reader.peek()
		if limit > 0 {
			// Stop where the limit could be reached, however the input was cut up.
			allowed := min(int64(flips.Len-from), limit-d.a3.Idle())
			flips.Len = from + int(allowed)
		}
		n, next := d.a3.Draw(dst[drawn:], flips, from)
		d.reader.discard(next - from)
		drawn += n
		if isStuck(d.a3.Idle(), limit) {
			d.err = &StuckError{d.a3.Idle()}
		}
	}
	return drawn, d.err
}

// Stats returns the counts since the Drawer was made or reset. Under A3 they
// cover just the flips that draws have used, and BitsOut is 0. When recycling
// they are those of the method, as from [Reader.Stats].
func (d *Drawer) Stats() Stats {
	read := d.reader.Stats()
	if d.recycles {
		return read
	}
	unused, from := d.reader.peek()
	return Stats{
		FlipsIn:       read.FlipsIn - int64(unused.Len-from),
		Heads:         read.Heads - int64(kernel.Active().OnesBetween(unused.Data, from, unused.Len)),
		BlocksDropped: d.dropped + d.a3.Dropped(),
	}
}

// Misfit returns the first finding of [WithCheck] so far, as [Reader.Misfit] does.
func (d *Drawer) Misfit() *MisfitError { return d.reader.Misfit() }

// Coverage returns how much of the input had each test of [WithCheck]. Under A3
// that can be more than the draws have used.
func (d *Drawer) Coverage() Coverage { return d.reader.Coverage() }

// Sensitivity returns the smallest correlation that the check could have found, as [Reader.Sensitivity] does.
func (d *Drawer) Sensitivity() float64 { return d.reader.Sensitivity() }
