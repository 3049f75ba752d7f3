package source

import (
	"fmt"
	"io"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A Composite is the source that [Join], [Limit] or [Tee] makes of others. Unlike
// the wrappers of packages io and bufio, it keeps their layout and their last bits.
// A timeout of a source passes through it, and the next read goes on with nothing lost.
type Composite struct {
	out          byteAdapter
	parts        []io.Reader
	current      int   // the part that is being read
	writeErr     error // of a Tee, which has then lost some flips
	width, lanes int
}

var _ bitpack.BitReader = (*Composite)(nil)

func newComposite(readBits bitsFunc, parts ...io.Reader) *Composite {
	c := &Composite{parts: parts, width: 1, lanes: 1}
	if len(parts) > 0 {
		c.width, c.lanes = layoutOf(parts[0])
	}
	c.out.flips.Reset(readBits)
	return c
}

// Read implements [io.Reader], as [Reader.Read] does.
func (c *Composite) Read(p []byte) (int, error) {
	c.notePlainRead()
	return c.out.read(p)
}

// ReadBits implements [bitpack.BitReader].
func (c *Composite) ReadBits(p []byte) (int, error) { return c.out.readBits(p) }

// Resume returns nil if reading may go on, as after a timeout, and otherwise the error that is final.
func (c *Composite) Resume() error {
	if c.writeErr != nil || len(c.parts) == 0 {
		return c.out.err
	}
	return resume(c.parts[c.current], c.out.err)
}

// Layout returns that of the sources, as [Reader.Layout] does.
func (c *Composite) Layout() (width, lanes int) { return c.width, c.lanes }

// MayRegroup reports whether every source does, as [Reader.MayRegroup] describes.
func (c *Composite) MayRegroup() bool {
	for _, part := range c.parts {
		if !mayRegroup(part) {
			return false
		}
	}
	return true
}

func (c *Composite) notePlainRead() {
	for _, part := range c.parts {
		notePlainRead(part)
	}
}

// Join returns the samples of one source after those of another, with no gap. It
// is [io.MultiReader] for parts of one capture: the methods are exact only if
// the samples on both sides of a joint have the same distribution.
//
// The sources must have the same layout. Reading fails if any but the last ends
// inside a sample or a round of the lanes, as the next would be out of step.
func Join(sources ...io.Reader) (*Composite, error) {
	var (
		current window.Relay
		next    int
		taken   int64 // bits of the current source
		c       *Composite
	)
	current.Reset(io.MultiReader())
	c = newComposite(func(p []byte) (int, error) {
		for {
			n, err := current.Fill(p, 0, 8*len(p))
			taken += int64(n)
			if err != io.EOF || next == len(c.parts) {
				return n, err
			}
			if spare := taken % (int64(c.width) * int64(c.lanes)); spare != 0 {
				return 0, &InputError{
					Reason: fmt.Sprintf("source %d of those joined ends %d bits into a sample or a round of its lanes", next, spare),
					Hint:   "check that it is whole, or cut it to whole rounds",
					Err:    io.ErrUnexpectedEOF,
				}
			}
			current.Reset(c.parts[next])
			c.current = next
			next, taken = next+1, 0
		}
	}, append([]io.Reader(nil), sources...)...)
	for i, src := range sources {
		if width, lanes := layoutOf(src); width != c.width || lanes != c.lanes {
			return nil, fmt.Errorf("source: cannot join source %d, of width %d and %d lanes, to width %d and %d lanes; WithWidth gives all one width",
				i+1, width, lanes, c.width, c.lanes)
		}
	}
	return c, nil
}

// Limit returns the first samples of src, counted over all its lanes. It is
// [io.LimitReader] for a source, and takes less than a byte more from src than it gives.
func Limit(src io.Reader, samples int64) *Composite {
	width, _ := layoutOf(src)
	left := min(max(samples, 0), math.MaxInt64/int64(width)) * int64(width)
	var in window.Relay
	in.Reset(src)
	return newComposite(func(p []byte) (int, error) {
		if left == 0 {
			return 0, io.EOF
		}
		n, err := in.Fill(p, 0, int(min(left, 8*int64(len(p)))))
		left -= int64(n)
		return n, err
	}, src)
}

// Tee returns src, and writes to w the packed samples that are read from it. It is
// [io.TeeReader] for a source. The reader gets the last 1 to 7 bits too, but w gets
// only whole bytes, as padding would later be read as flips. An error of w is
// returned as one of reading, and is final. So is a short write.
func Tee(src io.Reader, w io.Writer) *Composite {
	var (
		in        window.Relay
		unwritten kernel.Buffer
		c         *Composite
	)
	in.Reset(src)
	c = newComposite(func(p []byte) (int, error) {
		if c.writeErr != nil {
			return 0, c.writeErr
		}
		n, err := in.Fill(p, 0, 8*len(p))
		unwritten.Append(p, 0, n)
		c.writeErr = writeWholeBytes(w, &unwritten)
		if c.writeErr != nil {
			return 0, c.writeErr
		}
		return n, err
	}, src)
	return c
}

// writeWholeBytes moves those of a buffer to w.
func writeWholeBytes(w io.Writer, from *kernel.Buffer) error {
	whole := from.Len() / 8
	if whole == 0 {
		return nil
	}
	written, err := w.Write(from.Bytes()[:whole])
	if err == nil && written != whole {
		return io.ErrShortWrite
	}
	from.Discard(8 * whole)
	return err
}
