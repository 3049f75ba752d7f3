package window

import (
	"io"

	"github.com/fairbits/fairbits/internal/readerr"
)

// A Start is the first bytes of an input, as far as they have come.
type Start struct {
	Data    []byte
	IsWhole bool // nothing follows them
}

// KeepStart returns the next [Size] bytes. It collects them as they go by, so nothing waits for it.
func (r *Reader) KeepStart() *Start { return r.watch(Size, func([]byte) {}) }

// Watch shows look the next n bytes once they have gone by, or all if there are fewer.
func (r *Reader) Watch(n int, look func(start []byte)) { r.watch(n, look) }

func (r *Reader) watch(n int, look func(start []byte)) *Start {
	w := &watch{src: r.src, size: n, look: look}
	w.collect(r.held, r.err)
	r.src = w
	return &w.Start
}

type watch struct {
	Start
	src  io.Reader
	size int
	look func(start []byte) // nil once it was called
}

func (w *watch) Read(p []byte) (int, error) {
	n, err := readerr.Read(w.src, p)
	if w.look != nil {
		w.collect(p[:n], err)
	}
	return n, err
}

func (w *watch) collect(data []byte, err error) {
	w.Data = append(w.Data, data[:min(len(data), w.size-len(w.Data))]...)
	isFull := len(w.Data) == w.size
	w.IsWhole = err == io.EOF && !isFull
	if isFull || err != nil && !readerr.IsTimeout(err) {
		w.look(w.Data)
		w.look = nil
	}
}
