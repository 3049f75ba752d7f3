package source

import "io"

const (
	// windowBytes is the most input that detection sees, or that a decoder holds.
	windowBytes   = 64 << 10
	maxEmptyReads = 100
)

// A peeker shows input before it is consumed. Unlike a bufio.Reader it keeps its
// error, and tells whether one has come without reading.
type peeker struct {
	src    io.Reader
	memory []byte
	window []byte // read and not yet consumed
	err    error  // what follows the window
}

func newPeeker(src io.Reader) *peeker { return &peeker{src: src, memory: make([]byte, windowBytes)} }

// more waits for more input or for an error. It reports false if neither can
// come, because one has or because the window is full.
func (p *peeker) more() bool {
	if p.err != nil || len(p.window) == windowBytes {
		return false
	}
	if len(p.window) == 0 || &p.window[0] != &p.memory[0] {
		p.window = p.memory[:copy(p.memory, p.window)]
	}
	p.window = p.memory[:len(p.window)+p.read(p.memory[len(p.window):])]
	return true
}

func (p *peeker) read(into []byte) (n int) {
	for range maxEmptyReads {
		if n, p.err = p.src.Read(into); n > 0 || p.err != nil {
			return n
		}
	}
	p.err = io.ErrNoProgress
	return 0
}

// peek returns the next n bytes, or fewer if the input ends or fails first.
func (p *peeker) peek(n int) []byte {
	for len(p.window) < n && p.more() {
	}
	return p.window[:min(n, len(p.window))]
}

// startsWith compares the input with a pattern in which '?' stands for any byte.
// It waits for no byte after the first that differs.
func (p *peeker) startsWith(pattern string) bool {
	for i := range len(pattern) {
		if next := p.peek(i + 1); len(next) <= i || pattern[i] != '?' && next[i] != pattern[i] {
			return false
		}
	}
	return true
}

// whole reports whether the window is known to hold the rest of the input. A
// full one never is, as the source may or may not have told its end along with it.
func (p *peeker) whole() bool { return p.err == io.EOF && len(p.window) < windowBytes }

// failure returns the source's error, unless that is a clean end.
func (p *peeker) failure() error {
	if p.err == io.EOF {
		return nil
	}
	return p.err
}

func (p *peeker) consume(n int) { p.window = p.window[n:] }

// Read passes long reads straight to the source once the window is used up.
func (p *peeker) Read(into []byte) (int, error) {
	const long = 512
	if len(p.window) == 0 && p.err == nil && len(into) >= long {
		if n := p.read(into); n > 0 {
			return n, nil
		}
	}
	if len(p.peek(1)) == 0 {
		return 0, p.err
	}
	n := copy(into, p.window)
	p.consume(n)
	return n, nil
}

// ReadByte keeps decompressors from adding a buffer of their own.
func (p *peeker) ReadByte() (byte, error) {
	if len(p.window) == 0 && len(p.peek(1)) == 0 {
		return 0, p.err
	}
	b := p.window[0]
	p.consume(1)
	return b, nil
}
