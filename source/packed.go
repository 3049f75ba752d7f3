package source

import (
	"encoding/binary"
	"io"
	"math/bits"
)

func (r *Reader) openPacked(in *peeker) error {
	r.startPacked(in)
	return nil
}

func (r *Reader) startPacked(bytes io.Reader) {
	if r.options.lsbFirst {
		bytes = bitReverser{bytes}
		r.details = append(r.details, "LSB first")
	}
	r.flips.Reset(bytes)
}

// A bitReverser reverses the bits of each byte.
type bitReverser struct{ src io.Reader }

func (r bitReverser) Read(p []byte) (int, error) {
	n, err := r.src.Read(p)
	rest := p[:n]
	for ; len(rest) >= 8; rest = rest[8:] {
		binary.BigEndian.PutUint64(rest, bits.Reverse64(binary.LittleEndian.Uint64(rest)))
	}
	for i, b := range rest {
		rest[i] = bits.Reverse8(b)
	}
	return n, err
}

// A textWatch passes on input that was named binary, and warns if it starts as
// text does. It looks as the bytes go by, so nothing waits for it.
type textWatch struct {
	src    io.Reader
	reader *Reader
	start  []byte
	done   bool
}

func (w *textWatch) Read(p []byte) (int, error) {
	const enough = 512
	n, err := w.src.Read(p)
	if !w.done {
		w.start = append(w.start, p[:min(n, enough-len(w.start))]...)
		w.done = len(w.start) == enough || err != nil
		if _, isText := textEncoding(w.start); w.done && isText && len(w.start) >= minText {
			w.reader.warn("the input looks like text, and text read as " + w.reader.format.about + " gives output that is not uniform; try --from auto")
		}
	}
	return n, err
}
