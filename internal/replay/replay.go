// Package replay keeps the start of a stream that cannot seek, so that it can be read twice.
package replay

import (
	"bytes"
	"errors"
	"io"

	"github.com/fairbits/fairbits/internal/readerr"
)

// MaxBytes is the most that is kept. It holds the million samples that are inspected, in rows of 64 bytes.
const MaxBytes = 64 << 20

// ErrFull ends a recording that has reached [MaxBytes]. It is no [io.EOF], as a value may have been cut in two.
var ErrFull = errors.New("replay: the start is too long to keep")

// A Recorder reads a source, and keeps what it has read.
type Recorder struct {
	src    io.Reader
	chunks []*bytes.Buffer // which do not grow, as that would leave their earlier sizes behind
	size   int
	end    error // with which the source has ended for good, or nil
}

// NewRecorder returns a Recorder of src.
func NewRecorder(src io.Reader) *Recorder { return &Recorder{src: src} }

func (r *Recorder) Read(p []byte) (int, error) {
	const chunkBytes = 64 << 10
	switch {
	case r.end != nil:
		return 0, r.end
	case r.size == MaxBytes:
		return 0, ErrFull
	case r.size == len(r.chunks)*chunkBytes:
		r.chunks = append(r.chunks, bytes.NewBuffer(make([]byte, 0, chunkBytes)))
	}
	last := r.chunks[len(r.chunks)-1]
	n, err := readerr.Read(r.src, p[:min(len(p), chunkBytes-last.Len())])
	last.Write(p[:n])
	r.size += n
	if err != nil && !readerr.IsTimeout(err) {
		r.end = err
	}
	return n, err
}

// Replay returns the whole source from its first byte, and lets go of the start as that
// is read. A source that has ended is not asked again. The Recorder must not be read any more.
func (r *Recorder) Replay() io.Reader {
	var parts []io.Reader
	for _, chunk := range r.chunks {
		parts = append(parts, chunk)
	}
	rest := r.src
	if r.end != nil {
		rest = &Recorder{end: r.end}
	}
	r.chunks = nil
	return io.MultiReader(append(parts, rest)...)
}
