package source

import (
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
)

// A Reader reads the packed flips of a capture. An error comes after the last
// bit before it, and repeats on all later calls.
//
// Its methods other than Read and ReadBits may be called at any time, also
// while another goroutine reads.
type Reader struct {
	options options
	flips   bitpack.Reader
	partial byte // the first bits of a byte that Read could not complete
	held    int

	format       *format
	details      []string // for Description, beyond the format
	wrappers     []string // the compressions, outermost first
	width, lanes int
	lines        lineCounts

	mu       sync.Mutex
	warnings []string
}

// lineCounts counts the lines of text that gave no values and were no comments.
type lineCounts struct{ titles, skipped atomic.Int64 }

var _ bitpack.BitReader = (*Reader)(nil)

// NewReader returns a Reader on src. It reads as far as it must to know the
// format: 64 KiB to detect it, and with [WithFormat] only a header or the first
// few values. Input that it refuses gives an [*InputError].
func NewReader(src io.Reader, opts ...Option) (*Reader, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	r := &Reader{options: o, format: o.format, width: max(o.width, 1), lanes: 1}
	in := newPeeker(src)
	if !o.keepCompressed {
		if in, err = r.decompress(in); err != nil {
			return nil, err
		}
	}
	if err = r.open(in); err != nil {
		// Input that broke off can look like anything.
		if failure := in.failure(); failure != nil {
			err = failure
		}
		return nil, err
	}
	return r, nil
}

func (r *Reader) open(in *peeker) error {
	switch {
	case r.format == nil:
		return r.detect(in)
	case r.format.grammar != nil:
		return r.openText(r.transcode(in, markedEncoding(in)))
	case r.format == packedFormat || r.format == u8Format:
		in = newPeeker(&watch{src: in, look: r.doubtText})
	}
	return r.format.open(r, in)
}

// choose settles on a format that detection found.
func (r *Reader) choose(f *format) error {
	r.format = f
	return r.options.suit(f)
}

// sampleSink returns a sink for numbers, of the width that the options or the
// first of those numbers give.
func (r *Reader) sampleSink(in *peeker, newDecoder func(*sink) decoder, full int, zerosAreFlips bool) *sink {
	if r.width = max(r.options.lowBits, r.options.width); r.width == 0 {
		want := detectedProbe
		if r.options.format != nil {
			want = namedProbe
		}
		r.width = probeWidth(in, newDecoder, want, full, zerosAreFlips)
	}
	return &sink{width: r.width, masks: r.options.lowBits != 0}
}

func (r *Reader) start(in *peeker, newDecoder func(*sink) decoder, out *sink) {
	r.flips.Reset(&stage{in: in, decoder: newDecoder(out), out: out})
}

// Read implements [io.Reader]. It leaves out the last 1 to 7 flips, if there are
// any; package stream gets those too, through ReadBits.
func (r *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	p = p[:min(len(p), maxReadBytes)]
	p[0] = r.partial
	have := r.held
	for have < 8 {
		n, err := r.flips.Fill(p, have, 8*len(p))
		if have += n; err != nil {
			r.partial, r.held = p[0], have
			return 0, err
		}
	}
	if r.held = have % 8; r.held > 0 {
		r.partial = p[have/8]
	}
	return have / 8, nil
}

// maxReadBytes keeps a count of bits within a 32-bit int.
const maxReadBytes = 1 << 27

// ReadBits implements [bitpack.BitReader].
func (r *Reader) ReadBits(p []byte) (int, error) {
	if n := r.held; n > 0 && len(p) > 0 {
		p[0], r.held = r.partial, 0
		return n, nil
	}
	return r.flips.Fill(p, 0, 8*min(len(p), maxReadBytes))
}

// Layout returns the bits in a sample, and the number of interleaved channels.
// Package stream takes them as its model's width and lanes.
func (r *Reader) Layout() (width, lanes int) { return r.width, r.lanes }

// Format returns the name of the format that is read, as [WithFormat] takes it.
func (r *Reader) Format() string { return r.format.name }

// Description says in words, which may change between releases, how the input is read.
func (r *Reader) Description() string {
	words := append([]string{r.format.about}, r.details...)
	switch {
	case r.options.lowBits != 0:
		words = append(words, "the low "+plural(r.width, "bit")+" of each")
	case r.width > 1 || r.format.samples:
		words = append(words, plural(r.width, "bit")+" a sample")
	}
	if r.lanes > 1 {
		words = append(words, plural(r.lanes, "channel"))
	}
	if titles := int(r.lines.titles.Load()); titles > 0 {
		words = append(words, "after "+plural(titles, "title line"))
	}
	for _, wrapper := range slices.Backward(r.wrappers) {
		words = append(words, "in "+wrapper)
	}
	return strings.Join(words, ", ")
}

// SkippedLines returns the number of lines that [WithSkipLines] has dropped so far.
func (r *Reader) SkippedLines() int64 { return r.lines.skipped.Load() }

// Warnings returns the doubts so far that the input is read rightly.
func (r *Reader) Warnings() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.warnings)
}

func (r *Reader) warn(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings = append(r.warnings, text)
}
