package stream

import (
	"io"
	"reflect"
	"slices"
	"time"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// stallTime is how long Reset waits for a read of the old source.
const stallTime = time.Second

// retired holds what is left of a [Reader]'s earlier sources.
type retired struct {
	spare      *engine              // is idle, and kept for its memory
	stragglers []*pipeline.Pipeline // whose workers had not ended
}

// add halts an engine, and takes back the job that its Reader holds, which may be
// nil. The engine becomes the spare, unless a read of its source has stalled.
func (r *retired) add(e *engine, held *pipeline.Job) {
	if idle := e.pipeline.Halt(stallTime); !idle {
		r.stragglers = append(r.stragglers, e.pipeline)
		return
	}
	if held != nil {
		e.pipeline.Release(held)
	}
	r.spare = e
}

// takeSpare gives up the spare engine. It returns nil unless that was planned for the model.
func (r *retired) takeSpare(model extract.Model) *engine {
	e := r.spare
	r.spare = nil
	if e == nil || e.model() != model {
		return nil
	}
	return e
}

// dropIdle forgets the stragglers whose workers have ended.
func (r *retired) dropIdle() {
	r.stragglers = slices.DeleteFunc(r.stragglers, func(p *pipeline.Pipeline) bool { return p.Halt(pipeline.NoWait) })
}

// awaitReadsOf waits for the reads of src that began before a Reset.
func (r *retired) awaitReadsOf(src io.Reader) {
	for _, p := range r.stragglers {
		if reflect.ValueOf(src).Comparable() && src == p.Source() {
			p.Halt(pipeline.Forever)
		}
	}
}
