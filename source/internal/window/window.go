// Package window shows input before it is consumed, and runs decoders on it.
package window

import (
	"io"

	"github.com/fairbits/fairbits/internal/readerr"
)

const (
	// Size is the most input that sniffing sees, or that a decoder holds.
	Size          = 64 << 10
	maxEmptyReads = 100
)

// A Reader shows input before it is consumed. Unlike a bufio.Reader it keeps its
// error, and tells whether one has come without reading.
type Reader struct {
	src    io.Reader
	memory []byte
	held   []byte // read and not yet consumed
	err    error  // what follows that
}

// NewReader returns a Reader on src.
func NewReader(src io.Reader) *Reader { return &Reader{src: src, memory: make([]byte, Size)} }

// Held returns what was read and not yet consumed.
func (r *Reader) Held() []byte { return r.held }

// More waits for more input or for an error. It reports false if neither can
// come, because one has or because the window is full.
func (r *Reader) More() bool {
	if r.err != nil || len(r.held) == Size {
		return false
	}
	if len(r.held) == 0 || &r.held[0] != &r.memory[0] {
		r.held = r.memory[:copy(r.memory, r.held)]
	}
	r.held = r.memory[:len(r.held)+r.read(r.memory[len(r.held):])]
	return true
}

func (r *Reader) read(into []byte) (n int) {
	for range maxEmptyReads {
		n, r.err = readerr.Read(r.src, into)
		if n > 0 || r.err != nil {
			return n
		}
	}
	r.err = io.ErrNoProgress
	return 0
}

// Peek returns the next n bytes, or fewer if the input ends or fails first.
func (r *Reader) Peek(n int) []byte {
	for len(r.held) < n && r.More() {
	}
	return r.held[:min(n, len(r.held))]
}

// StartsWith compares the input with a pattern in which '?' stands for any byte.
// It waits for no byte after the first that differs.
func (r *Reader) StartsWith(pattern string) bool {
	for i := range len(pattern) {
		if next := r.Peek(i + 1); len(next) <= i || pattern[i] != '?' && next[i] != pattern[i] {
			return false
		}
	}
	return true
}

// Whole reports whether the window is known to hold the rest of the input. A
// full one never is, as the source may or may not have told its end along with it.
func (r *Reader) Whole() bool { return r.err == io.EOF && len(r.held) < Size }

// Failure returns the source's error, unless that is a clean end.
func (r *Reader) Failure() error {
	if r.err == io.EOF {
		return nil
	}
	return r.err
}

// ForgetTimeout lets the source be asked again, if that is how it failed.
func (r *Reader) ForgetTimeout() { _ = Take(&r.err) }

// Consume drops n bytes of those held.
func (r *Reader) Consume(n int) { r.held = r.held[n:] }

// Skip drops n bytes, and reports whether there were so many.
func (r *Reader) Skip(n int64) bool {
	_, err := io.CopyN(io.Discard, r, n)
	return err == nil
}

// Read passes long reads straight to the source once the window is used up.
func (r *Reader) Read(into []byte) (int, error) {
	const long = 512
	if len(r.held) == 0 && r.err == nil && len(into) >= long {
		if n := r.read(into); n > 0 {
			return n, nil
		}
	}
	if len(r.Peek(1)) == 0 {
		return 0, r.err
	}
	n := copy(into, r.held)
	r.Consume(n)
	return n, nil
}

// ReadByte keeps decompressors from adding a buffer of their own.
func (r *Reader) ReadByte() (byte, error) {
	if len(r.held) == 0 && len(r.Peek(1)) == 0 {
		return 0, r.err
	}
	b := r.held[0]
	r.Consume(1)
	return b, nil
}
