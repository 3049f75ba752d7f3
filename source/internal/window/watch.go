package window

import "io"

// Watch shows look the next n bytes, or all if there are fewer. It collects them
// as they go by, so nothing waits for it.
func (r *Reader) Watch(n int, look func(start []byte)) {
	w := &watch{src: r.src, look: look, start: make([]byte, 0, n)}
	w.collect(r.held, r.err)
	r.src = w
}

type watch struct {
	src   io.Reader
	look  func(start []byte) // nil once it was called
	start []byte
}

func (w *watch) Read(p []byte) (int, error) {
	n, err := w.src.Read(p)
	if w.look != nil {
		w.collect(p[:n], err)
	}
	return n, err
}

func (w *watch) collect(data []byte, err error) {
	room := cap(w.start) - len(w.start)
	w.start = append(w.start, data[:min(len(data), room)]...)
	if len(data) >= room || err != nil {
		w.look(w.start)
		w.look = nil
	}
}
