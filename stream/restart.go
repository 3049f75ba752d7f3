package stream

import (
	"io"

	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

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
	if r.engine != nil {
		r.engine.pipeline.Halt(pipeline.Forever)
		r.retired.awaitReadsOf(r.engine.pipeline.Source())
	}
}

// Resume clears an error of the source, such as a timeout, so that the next call
// reads it again. The frame goes on where it stopped: nothing is lost, and the
// output is that of the unbroken input. The source must have lost nothing itself.
//
// The end of the input, a misfit, a stuck source, a closed one and a panic are final,
// and Resume returns their error. So it does where the source has a method
// Resume() error of its own that fails. Those of package source have one: they
// pass on a timeout, unless they decompress or transcode, and take any other error as final.
// Otherwise Resume returns nil.
func (r *Reader) Resume() error {
	if !r.progress.resumable {
		return r.progress.err
	}
	r.progress.resumable = false
	if r.engine.pipeline.Resume(r.progress.err) == nil {
		r.progress.err = nil
	}
	return r.progress.err
}

// forget leaves the Reader with no source.
func (r *Reader) forget() {
	r.retired.dropIdle()
	if r.engine != nil {
		r.retired.add(r.engine, r.job)
	}
	*r = Reader{options: r.options, retired: r.retired}
}

// setOptions leaves the Reader with no source, and with other options for the next.
func (r *Reader) setOptions(o options) {
	r.forget()
	r.options = o
	r.retired.spare = nil // it was planned for the old options
}
