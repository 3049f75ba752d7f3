package source

import "io"

const watchedBytes = 512

// A watch passes on input whose format was named, and shows its start to look,
// which may warn. It collects that as the bytes go by, so nothing waits for it.
type watch struct {
	src   io.Reader
	look  func(start []byte) // nil once it was called
	start []byte
}

func (w *watch) Read(p []byte) (int, error) {
	n, err := w.src.Read(p)
	if w.look != nil {
		if w.start = append(w.start, p[:min(n, watchedBytes-len(w.start))]...); len(w.start) == watchedBytes || err != nil {
			w.look(w.start)
			w.look = nil
		}
	}
	return n, err
}

func (r *Reader) doubtText(start []byte) {
	if _, isText := textEncoding(start); isText && len(start) >= minText {
		r.warn("the input looks like text, and text read as " + r.format.about + " gives output that is not uniform; try --from auto")
	}
}

// doubtTable warns if text whose every number is read has a column of other things.
func (r *Reader) doubtTable(start []byte) {
	if t, _ := findTable(start, len(start) < watchedBytes, &options{}); t != nil && t.columns != nil {
		r.warn("every number is read as a sample, but the input looks like a table with an index or times; add --column, or try --from auto")
	}
}
