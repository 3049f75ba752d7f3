package stream

import (
	"io"
	"reflect"
	"slices"
	"time"

	"github.com/fairbits/fairbits/extract"
)

// stallTime is how long Reset waits for a read of the old source.
const stallTime = time.Second

// Reset starts over on src, with the same options and, where it can, the same
// memory. It fails only if the layout of src conflicts with the options, and
// Read then returns that error too.
//
// Under [WithConcurrency], Reset waits for a read of the old source that is under
// way, but only for a second, so that a source that has stalled can be replaced.
// If src is that same source, it is not read again until that read has ended. If
// src merely wraps it, call [Reader.Pause] first.
func (r *Reader) Reset(src io.Reader) error {
	r.forget()
	return r.start(src, nil)
}

// Pause returns once the source is no longer being read. It is not read again
// before the next call that asks for output, and nothing is lost. So call Pause
// before you seek, reuse or hand on a source that was read under [WithConcurrency].
//
// Pause waits for a read that is under way. If the source may have stalled, first
// close it or set its deadline.
func (r *Reader) Pause() {
	if p := r.pipeline; p != nil {
		p.halt(forever)
		r.awaitStragglers(p.intake.src)
	}
}

// Resume clears an error of the source, such as a timeout, so that the next call
// reads it again. The frame goes on where it stopped: nothing is lost, and the
// output is that of the unbroken input. The source must have lost nothing itself.
// The readers of package source take every error as final, so beneath one of
// those, wait out a timeout in the device's own Read.
//
// The end of the input, a misfit, a stuck source and a panic are final, and Resume
// returns their error. Otherwise it returns nil.
func (r *Reader) Resume() error {
	if r.resumable {
		r.pipeline.intake.resume()
		r.err, r.resumable = nil, false
	}
	return r.err
}

// retired holds the pipelines of a Reader's earlier sources.
type retired struct {
	spare      *pipeline   // for its memory
	stragglers []*pipeline // whose workers had not ended
}

// forget leaves the Reader with no source.
func (r *Reader) forget() {
	r.stragglers = slices.DeleteFunc(r.stragglers, func(p *pipeline) bool { return p.halt(atOnce) })
	switch p := r.pipeline; {
	case p == nil:
	case !p.halt(stallTime):
		r.stragglers = append(r.stragglers, p)
	default:
		if r.spare = p; r.job != nil {
			p.release(r.job)
		}
	}
	*r = Reader{options: r.options, retired: r.retired}
}

// start gives a source to a Reader that has none. For a Writer, the flips come
// from lent, and src, which may be nil, only says what they are.
func (r *Reader) start(src io.Reader, lent *loan) error {
	var model extract.Model
	if model, r.err = r.options.modelFor(src); r.err != nil {
		return r.err
	}
	if r.spare == nil || r.spare.model != model {
		var plan *plan
		if plan, r.err = newPlan(r.options, model); r.err != nil {
			return r.err
		}
		r.spare = newPipeline(plan)
	}
	r.pipeline, r.spare = r.spare, nil
	r.pipeline.start(src, lent)
	return nil
}

// awaitStragglers waits for the reads of src that began before a Reset.
func (r *retired) awaitStragglers(src io.Reader) {
	for _, p := range r.stragglers {
		if reflect.ValueOf(src).Comparable() && src == p.intake.src {
			p.halt(forever)
		}
	}
}
